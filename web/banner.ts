// What the user must know about whose text is on show. Unlike a notice, it outlasts an edit.
import { make, panel, show, type Child } from "./dom.js";

type Topic = "address" | "link" | "disk" | "storage";

export interface Message {
  readonly text: string;
  /** What each button does, by its name. */
  readonly choices?: Readonly<Record<string, () => void>>;
}

const messages = new Map<Topic, Message | undefined>();

function drawMessage({ text, choices = {} }: Message): Child {
  const buttons = Object.entries(choices).map(([name, onClick]) =>
    make("button", { onClick }, name),
  );
  return make("p", {}, make("span", {}, text), buttons);
}

/** Replaces or removes the message on a topic. */
export function announce(topic: Topic, message: Message | undefined): void {
  // A screen reader would say it again at each keystroke.
  const isSame = messages.get(topic)?.text === message?.text;
  if (isSame) return;
  messages.set(topic, message);
  show(
    panel("banner"),
    [...messages.values()].map((each) => each && drawMessage(each)),
  );
}
