/** The address picks the one section that shows, so the reference needs no script to be read. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1d232b; --faint: #5d6875; --rule: #d5dae1; --panel: #f4f6f8;
  --link: #0b5cad; --field: #e3eefb; --number: #96460a; --text: #1c6b38; --keyword: #7336a8;
  --fault: #b3261e; --mark: #fff3c4;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #14181d; --ink: #dfe4ea; --faint: #98a3b0; --rule: #39424d; --panel: #1d232b;
    --link: #7ab8f5; --field: #1c3048; --number: #efac72; --text: #86d19e; --keyword: #cba4f0;
    --fault: #ff948c; --mark: #3d3617;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
header, main { padding: 0 max(1rem, 50% - 31rem); }
header {
  position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .4rem 2rem; align-items: center;
  justify-content: space-between; padding-block: .6rem; background: var(--panel);
  border-bottom: 1px solid var(--rule);
}
nav { display: flex; flex-wrap: wrap; gap: 0 1.4rem; font-weight: 600; }
input {
  flex: 0 1 16rem; padding: .3rem .6rem; border: 1px solid var(--rule); border-radius: 6px;
  background: var(--paper); color: inherit; font: inherit;
}
main { padding-bottom: 4rem; }
@media screen {
  section { display: none; }
  section:target, section:has(:target), main:not(:has(:target)) > #instructions { display: block; }
}
@media print { header { display: none; } }
[id] { scroll-margin-top: 5rem; }
section[id] { scroll-margin-top: 20rem; }
article:target > h2 > code, code:target { background: var(--mark); }
h1 { margin: 1.4rem 0 .6rem; font-size: 1.5rem; font-weight: 500; line-height: 1.25; }
h1 code { margin-right: .3em; font-weight: 700; }
h2 {
  display: flex; flex-wrap: wrap; column-gap: .3em; align-items: baseline; margin: 1.6rem 0 .5rem;
  font-size: 1rem;
}
h2 small { margin-left: auto; font-weight: 400; }
h1, h2, p, li { overflow-wrap: anywhere; }
h3 { margin: 1.2rem 0 .3rem; font-size: .95rem; }
p { margin: .5rem 0; }
small { color: var(--faint); font-size: .75rem; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
code, pre, .names, .bits, .chip, .words { font-family: ui-monospace, Menlo, Consolas, monospace; }
code, pre, .names, .bits, .chip { font-size: .85rem; }
h1 code, h2 code, pre code { font-size: inherit; }
pre { margin: 0; padding: .7rem .9rem; overflow-x: auto; background: var(--panel); border-radius: 6px; }
code b, .arrow { color: var(--keyword); font-weight: 400; }
.comment { color: var(--faint); font-style: italic; }
.number { color: var(--number); }
.text { color: var(--text); }
.fault { padding-left: .7rem; border-left: 3px solid; color: var(--fault); }
.names a { margin-right: .4em; }
.pattern { white-space: pre; }
.chip { padding: 0 .3em; border-radius: 4px; background: var(--panel); white-space: nowrap; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; }
th, td { padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { color: var(--faint); font-size: .8rem; }
#instructions ul { margin: 0; padding: 0; columns: 2 24rem; list-style: none; }
#instructions li { break-inside: avoid; }
#instructions li a { display: flex; align-items: baseline; }
#instructions li code { flex: 0 0 6.5rem; }
#instructions li span { color: var(--ink); font-size: .9rem; }
.bits { display: flex; padding-right: 1px; text-align: center; }
.bits div { flex: 1 0 0; min-width: max-content; }
.bits small, .bits span { display: block; padding: 0 .25rem; }
.bits span { margin-right: -1px; padding-block: .45rem; border: 1px solid var(--faint); }
.bits .field span { background: var(--field); }
.bits .ignored span { color: var(--faint); }
.example {
  display: grid; grid-template-columns: repeat(3, 1fr); gap: .2rem 1.2rem; margin-bottom: .5rem;
  padding: .5rem .9rem; border: 1px solid var(--rule); border-radius: 6px;
}
.example code { display: block; white-space: pre-wrap; overflow-wrap: anywhere; }
.example > .words, .example > p { grid-column: 1 / -1; }
.contents { margin: 0; padding-left: 1.2rem; }
.tabs > * { display: inline-block; margin-right: 1.4rem; }
.tabs strong { border-bottom: 2px solid; }
.map { width: 100%; min-width: 60rem; table-layout: fixed; }
.map th { padding: .3rem; border: 0; text-align: center; vertical-align: middle; }
.map th:first-child { width: 2.6rem; }
.map td { height: 3.6rem; padding: .1rem .4rem; border: 1px solid var(--rule); font-size: .8rem; vertical-align: top; }
.map td small { display: block; }
.map .used { background: var(--panel); }
.map .many { background: var(--field); }
summary { color: var(--link); cursor: pointer; }
@media (max-width: 44rem) {
  header { position: static; }
  nav { gap: 0 .8rem; font-size: .8rem; font-weight: 400; }
  [id^="opcodes"] table:not(.map) tr > :nth-child(3) { display: none; }
  input { flex-grow: 1; }
  [id] { scroll-margin-top: 1rem; }
  .example { grid-template-columns: 1fr; }
}
`;
