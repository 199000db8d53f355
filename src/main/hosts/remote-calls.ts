// Calls between two threads, in both directions.
import type { MessagePort, Worker } from 'node:worker_threads';
import { revived } from '../../core/base/errors.ts';

type Calls = Record<string, (...values: never[]) => unknown>;

type Answer<Call extends Calls[string]> = Promise<Awaited<ReturnType<Call>>>;

type Message = { id: number } & ({ name: string; values: never[] } | { value: unknown } | { error: unknown });

/** Answers the other thread with `own`, and gives the way to call it. */
export function connect<Other extends Calls>(port: MessagePort | Worker, own: Calls) {
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let count = 0;

  async function answer(id: number, name: string, values: never[]): Promise<void> {
    try {
      port.postMessage({ id, value: await own[name](...values) });
    } catch (error) {
      port.postMessage({ id, error });
    }
  }

  port.on('message', (message: Message) => {
    if ('name' in message) return void answer(message.id, message.name, message.values);
    const caller = waiting.get(message.id);
    waiting.delete(message.id);
    if ('error' in message) caller?.reject(revived(message.error));
    else caller?.resolve(message.value);
  });

  return {
    call<Name extends keyof Other>(name: Name, ...values: Parameters<Other[Name]>): Answer<Other[Name]> {
      const [id, caller] = [++count, Promise.withResolvers<unknown>()];
      waiting.set(id, caller);
      port.postMessage({ id, name, values });
      return caller.promise as Answer<Other[Name]>;
    },
    /** For when the other thread has gone. */
    abandon(error: Error): void {
      for (const { reject } of waiting.values()) reject(error);
      waiting.clear();
    },
  };
}
