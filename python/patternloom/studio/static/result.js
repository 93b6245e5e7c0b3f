// What the command found and said, its command line, and the downloads.

import { definitions, job } from "./api.js";
import { button, byId, download, fill, fillOnce, h } from "./dom.js";
import { showProgress } from "./stage.js";
import { Design } from "./state.js";

const design = new Design();

function readable(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return String(value);
  return Number.isInteger(value)
    ? value.toLocaleString("en")
    : String(Number(value.toPrecision(4)));
}

/** Show what a command said, with its warnings first. */
function tell(messages, kind = "") {
  const isWarning = (message) => message.startsWith("Warning");
  const rest = messages.filter((each) => !isWarning(each));
  const lines = [...messages.filter(isWarning), ...rest];
  fill(
    byId("messages"),
    lines.map((line) => h("p", { class: isWarning(line) ? "error" : kind }, line)),
  );
}

function showCommands({ commands, messages }) {
  const text = commands.join("\n");
  const copy = button("Copy", async () => {
    await navigator.clipboard.writeText(text);
    copy.textContent = "Copied";
  });
  // The command needs what was drawn here, and the sample, as files.
  const inputs = [design.source, design].flatMap((each) =>
    Object.values(each?.whole.parameters ?? {}),
  );
  const own = inputs.filter((input) => input?.text || input?.sha256 === definitions.sample.sha256);
  const save = ({ name, text }) =>
    button(`Save ${name}`, async () => download(name, text ?? (await (await fetch(name)).blob())));
  byId("command").textContent = text;
  fill(byId("command-actions"), own.map(save), copy);
  tell(messages);
}

async function save(suffix, pressed) {
  pressed.setAttribute("aria-busy", "true");
  const asked = design.whole;
  const result = await job({ design: asked, suffix }, { onProgress: showProgress });
  pressed.removeAttribute("aria-busy");
  byId("progress").hidden = true;
  if (result.error) return tell([`No ${suffix} file was made: ${result.error}`], "error");
  download(result.name, result.bytes);
  if (design.whole === asked) showCommands(result);
}

export function sync() {
  const buttons = definitions.commands[design.whole.command].suffixes.map((suffix) =>
    button(suffix.slice(1).toUpperCase(), ({ target }) => save(suffix, target), {
      "aria-label": `Download ${suffix}`,
    }),
  );
  fillOnce(byId("downloads"), design.whole.command, () => [h("strong", {}, "Download"), buttons]);
}

export function show(result) {
  const facts = Object.entries(result.found).filter(([, value]) => typeof value !== "object");
  fill(
    byId("facts"),
    facts.map(([name, value]) =>
      h("div", {}, h("dt", {}, name.replaceAll("_", " ")), h("dd", {}, readable(value))),
    ),
  );
  showCommands(result);
}

/** There is no result. The reason is given here if no control has it. */
export function showNone(reason) {
  for (const id of ["facts", "command", "command-actions"]) fill(byId(id));
  tell(
    [reason ?? "The picture is an earlier one; the message beside the control says why."],
    reason && "error",
  );
}
