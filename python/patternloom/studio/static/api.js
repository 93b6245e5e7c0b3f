// Talking to the server.

export const definitions = await (await fetch("definitions")).json();

const GONE = "The studio does not answer. Start it again, and open the address that it prints.";
/** A job that is younger than this, in ms, may finish, so that pictures come during a drag. */
const PATIENCE = 350;

export const textOf = (bytes) => new TextDecoder().decode(bytes);

function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Keep a file on the server. The answer has an `input` and perhaps a `design`, or an `error`. */
export async function upload(file) {
  if (file.size > definitions.mostUpload) {
    return {
      error: `${file.name} is over ${definitions.mostUpload >> 20} MB, which is the limit.`,
    };
  }
  try {
    const address = `upload?name=${encodeURIComponent(file.name)}`;
    return await (await fetch(address, { method: "POST", body: file })).json();
  } catch {
    return { error: `${file.name} could not be sent. ${GONE}` };
  }
}

/** The result of a job, with its file as `bytes`; or one with an `error`. */
export async function job(asked, { signal, onProgress } = {}) {
  try {
    const response = await fetch("job", { method: "POST", body: JSON.stringify(asked), signal });
    if (!response.ok) return await response.json();
    const reader = response.body.getReader();
    const pieces = [];
    let answer;
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      let rest = read.value;
      for (let end = rest.indexOf(10); end >= 0 && !answer?.done; end = rest.indexOf(10)) {
        answer = JSON.parse(textOf(joined([...pieces.splice(0), rest.subarray(0, end)])));
        if (!answer.done) onProgress?.(answer.progress);
        rest = rest.subarray(end + 1);
      }
      pieces.push(rest);
    }
    if (!answer?.done) return { error: GONE };
    return { ...answer, bytes: joined(pieces) };
  } catch {
    return { error: GONE };
  }
}

/** A line of jobs of which only the newest matters. It cancels an older one that takes long. */
export class Newest {
  #running;
  #next;
  #last;
  #timer;

  constructor(onResult, onProgress) {
    Object.assign(this, { onResult, onProgress });
  }

  get isBusy() {
    return Boolean(this.#running || this.#next);
  }

  /** Ask for a job, unless it is the one that was last asked for. */
  ask(asked, { hurry = false } = {}) {
    const text = JSON.stringify(asked);
    if (text === this.#last) return;
    [this.#last, this.#next] = [text, JSON.parse(text)];
    clearTimeout(this.#timer);
    const wait = this.#running && !hurry ? this.#running.since + PATIENCE - performance.now() : 0;
    if (wait > 0) this.#timer = setTimeout(() => this.#start(), wait);
    else this.#start();
  }

  /** Drop whatever was asked for. */
  cancel() {
    clearTimeout(this.#timer);
    this.#running?.controller.abort();
    this.#running = this.#next = this.#last = undefined;
  }

  async #start() {
    clearTimeout(this.#timer);
    this.#running?.controller.abort();
    const [asked, controller] = [this.#next, new AbortController()];
    [this.#next, this.#running] = [undefined, { controller, since: performance.now() }];
    const result = await job(asked, { signal: controller.signal, onProgress: this.onProgress });
    if (controller.signal.aborted) return;
    this.#running = undefined;
    const isLatest = !this.#next;
    // What failed may work the next time, once a missing file has come.
    if (isLatest && result.error) this.#last = undefined;
    if (!isLatest) this.#start();
    if (isLatest || !result.error) this.onResult(result, asked);
  }
}
