/** Filters the list of instructions and prefixes by mnemonic, alias or title. Enter opens the best match. */
export const SCRIPT = `
const search = document.querySelector("input");
const items = [...document.querySelectorAll("#instructions li")];
const wanted = () => search.value.trim().toLowerCase().replace(/\\/\\S*/g, "");
search.hidden = false;
search.addEventListener("input", () => {
  if (location.hash !== "#instructions") location.hash = "instructions";
  search.focus();
  const words = wanted().split(" ");
  for (const item of items) {
    const text = item.dataset.spellings + " " + item.textContent.toLowerCase();
    item.hidden = !words.every((word) => text.includes(word));
  }
  for (const group of document.querySelectorAll(".group"))
    group.hidden = !group.querySelector("li:not([hidden])");
  document.getElementById("no-match").hidden = items.some((item) => !item.hidden);
});
search.addEventListener("keydown", ({ key }) => {
  if (key !== "Enter") return;
  const exact = items.find((item) => item.dataset.spellings.split(" ").includes(wanted()));
  (exact ?? items.find((item) => !item.hidden))?.querySelector("a").click();
});
const title = document.title;
function retitle() {
  const name = document.querySelector(":target")?.closest("section").querySelector("h1").textContent;
  document.title = name ? name + " · " + title : title;
}
addEventListener("hashchange", retitle);
addEventListener("load", retitle);
`;
