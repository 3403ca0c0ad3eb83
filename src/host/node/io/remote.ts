/** Stands for something that a service holds on the I/O thread, and asks things of it. */
import { errorFor, type Failure } from "../../errors.js";
import type { Arguments, IoThread } from "./thread.js";
import type { Commands, Service } from "./worker.js";

/** The events that come unasked. */
export interface RemoteEvents {
  arrived?(item: never): void;
  failed?(failure: Failure): void;
}

interface Question {
  answered(answer: never): void;
  failed(failure: Failure): void;
}

export class Remote<Own extends Commands> {
  private readonly id: number;
  private isForgotten = false;
  private question: Question | undefined;

  constructor(
    private readonly thread: IoThread,
    private readonly service: Service<Own>,
    private readonly events: RemoteEvents = {},
  ) {
    this.id = thread.add(this);
  }

  /** For what the thread answers at once. `read` runs as the answer arrives, before any event that follows it. */
  ask<Name extends keyof Own, Result = unknown>(command: Name, args: Arguments<Own[Name]>, read?: (answer: never) => Result): Result {
    if (this.isForgotten) throw errorFor({ code: "EBADF", message: "Closed stream" });
    let finish: (() => Result) | undefined;
    this.question = {
      answered(answer) {
        const result = read ? read(answer) : answer;
        finish = () => result;
      },
      failed(failure) {
        finish = () => {
          throw errorFor(failure);
        };
      },
    };
    this.tell(command, args);
    this.thread.blockUntil(() => finish !== undefined);
    return finish!();
  }

  /** The first question, after whose failure the service holds nothing. */
  open<Name extends keyof Own, Result = unknown>(command: Name, args: Arguments<Own[Name]>, read?: (answer: never) => Result): Result {
    try {
      return this.ask(command, args, read);
    } catch (error) {
      this.forget();
      throw error;
    }
  }

  /** For a last question, whose answer takes time. */
  askLater<Name extends keyof Own>(command: Name, args: Arguments<Own[Name]>, question: Question): void {
    this.question = {
      answered: (answer) => (this.forget(), question.answered(answer)),
      failed: (failure) => (this.forget(), question.failed(failure)),
    };
    this.tell(command, args);
  }

  tell<Name extends keyof Own>(command: Name, args: Arguments<Own[Name]>): void {
    this.thread.send(this.service, command, this.id, ...args);
  }

  forget(): void {
    this.isForgotten = true;
    this.thread.remove(this.id);
  }

  answered(answer: never): void {
    this.takeQuestion()?.answered(answer);
  }

  failed(failure: Failure): void {
    (this.takeQuestion() ?? this.events).failed?.(failure);
  }

  /** A failure that answers no question. */
  refused(failure: Failure): void {
    this.events.failed?.(failure);
  }

  arrived(item: never): void {
    this.events.arrived?.(item);
  }

  private takeQuestion(): Question | undefined {
    const { question } = this;
    this.question = undefined;
    return question;
  }
}
