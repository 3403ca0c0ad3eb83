/** Has a Worker do one job at a time. Ending the Worker is the only way to stop a job, and always works. */
import type { Ending, Job, News } from "./messages.js";

export class JobRunner {
  private worker: Worker | undefined;
  private finish: ((ending: Ending | undefined) => void) | undefined;

  get isBusy(): boolean {
    return this.finish !== undefined;
  }

  /** Stops the job in progress. Gives nothing if this one is stopped too. */
  start(job: Job, onNews: (news: News) => void = () => {}): Promise<Ending | undefined> {
    if (this.isBusy) this.stop();
    const worker = (this.worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
    worker.onmessage = ({ data }: MessageEvent<News>) => ("ending" in data ? this.end(data.ending) : onNews(data));
    worker.onerror = ({ message }) => {
      this.end({ status: 1, text: `Error: ${message ?? "the compiler could not be loaded"}` });
      this.stop();
    };
    worker.postMessage(job);
    return new Promise((resolve) => (this.finish = resolve));
  }

  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.end(undefined);
  }

  private end(ending: Ending | undefined): void {
    this.finish?.(ending);
    this.finish = undefined;
  }
}
