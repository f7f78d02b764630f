// What the views share: running jobs, and saying what went wrong.
import type { Activity } from "./activity";
import { box, button, element, fill, prose, type Child } from "./dom";
import { parseMessages, type Message } from "./messages";
import { post, type Answers, type Outline, type Reply, type Target } from "./protocol";
import type { Fields, Store } from "./store";

export interface Workbench {
  store: Store;
  activity: Activity;
  edit(file: string, line: number, column: number): void;
  explore(target: Target, formula?: string): void;
  compare(left: Target, right: Target, relation: string): void;
  noteOutline(file: string, outline: Outline): void;
}

export interface Work {
  signal: AbortSignal;
  /** Rejects if the job has no answer. The view has then shown why. */
  ask<Job extends keyof Answers>(
    job: Job,
    fields: Fields,
    onFound?: (found: Partial<Answers[Job]>) => void,
  ): Promise<Answers[Job]>;
  /** As `ask`, but the reply is the caller's to show. It rejects only when the work is cancelled. */
  consult<Job extends keyof Answers>(
    job: Job,
    fields: Fields,
    onFound?: (found: Partial<Answers[Job]>) => void,
  ): Promise<Reply<Answers[Job]>>;
}

export type Attempt = (label: string, task: (work: Work) => Promise<void>) => void;

class NoAnswer extends Error {}

export function notice(severity: string, ...children: Child[]): HTMLElement {
  return box(`notice ${severity}`, ...children);
}

export abstract class View {
  readonly element = element("section", { class: "view", role: "tabpanel" });
  protected readonly notices = element("div", { class: "notices", role: "alert" });
  protected readonly store: Store;
  private shownRevision = -1;
  private latest: AbortSignal | undefined;
  private readonly said = new Set<string>();

  constructor(protected readonly workbench: Workbench) {
    this.store = workbench.store;
  }

  /** Called when the view comes up, and after each change while it is up. */
  show(): void {
    if (this.shownRevision === this.store.revision) return;
    this.shownRevision = this.store.revision;
    this.refresh();
  }

  hide(): void {
    if (this.workbench.activity.stop("replaced")) this.invalidate();
  }

  protected invalidate(): void {
    this.shownRevision = -1;
  }

  /** Must first clear every answer that it shows, since those are of another text. */
  protected abstract refresh(): void;

  protected readonly attempt: Attempt = (label, task) => {
    const { activity } = this.workbench;
    const { signal, stopping } = activity.begin(label);
    this.clearNotices();
    this.element.ariaBusy = "true";
    const consult: Work["consult"] = async (job, fields, onFound) => {
      stopping.throwIfAborted();
      const { answer, messages } = await post<Answers[typeof job]>(this.store.request(job, fields), signal, {
        stopping,
        onProgress(progress) {
          activity.report(progress);
          if (progress.found) onFound?.(progress.found);
        },
      });
      if (answer && job === "inspect")
        this.workbench.noteOutline(fields.target?.file ?? "", answer as Outline);
      return { answer, messages: messages.replace(/^stopped: interrupted$/m, "") };
    };
    const ask: Work["ask"] = async (job, fields, onFound) => {
      const { answer, messages } = await consult(job, fields, onFound);
      this.say(messages);
      if (answer === null) throw new NoAnswer();
      return answer;
    };
    this.latest = signal;
    task({ signal, ask, consult })
      .catch((error: unknown) => {
        if (!signal.aborted && !stopping.aborted && !(error instanceof NoAnswer))
          this.say(`error: ${error instanceof Error ? error.message : String(error)}`);
      })
      .finally(() => {
        if (stopping.aborted && signal.reason !== "replaced") {
          const again = button("Run again", () => this.attempt(label, task));
          const words = `${label} was cancelled. What it had found is kept.`;
          this.notices.append(notice("neutral", element("p", {}, words), again));
        }
        activity.end(signal);
        if (this.latest === signal) this.element.ariaBusy = "false";
      });
  };

  protected clearNotices(): void {
    fill(this.notices);
    this.said.clear();
  }

  protected say(report: string): void {
    for (const message of parseMessages(report)) {
      const key = JSON.stringify(message);
      if (!this.said.has(key)) this.notices.append(this.noticeOf(message));
      this.said.add(key);
    }
  }

  private noticeOf({ severity, text, place, excerpt }: Message): HTMLElement {
    const where = place && element("strong", {}, `${place.file}:${place.line}:${place.column} `);
    return notice(
      severity,
      box("", element("p", {}, where, ...prose(text)), excerpt && element("pre", {}, excerpt)),
      place &&
        this.store.find(place.file) &&
        button("Show in the editor", () => this.workbench.edit(place.file, place.line, place.column)),
    );
  }
}
