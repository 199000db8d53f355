// Asks where an export goes. `SaveQuestions` puts the questions on the screen.
import { shallowRef } from 'vue';
import type { Destination, Paper } from '../core/service/api.ts';
import { call } from './desk.ts';

interface Question {
  asks: 'where' | 'whether';
  paper: Paper;
  destination: Destination;
  /** With nothing, if the user cancels. */
  answer: (destination?: Destination) => void;
}

export function makeSaving() {
  const question = shallowRef<Question>();

  async function ask(asks: Question['asks'], paper: Paper, destination: Destination) {
    const given = await new Promise<Destination | undefined>(
      (answer) => (question.value = { asks, paper, destination, answer }),
    );
    question.value = undefined;
    return given;
  }

  async function agree(paper: Paper, destination: Destination): Promise<Destination | undefined> {
    const { concerns, agreed = [] } = destination;
    const open = concerns.filter((concern) => !agreed.includes(concern));
    if (open.length > 0 && !(await ask('whether', paper, { ...destination, concerns: open }))) return undefined;
    return { ...destination, agreed: concerns };
  }

  /** A place that the user thinks better of leads back to the choice. */
  async function choose(paper: Paper, start?: Destination): Promise<Destination | undefined> {
    const { systemDialogs } = await call('places', {});
    const from = start ?? (await call('proposeDestination', { paper }));
    for (;;) {
      const chosen = await (systemDialogs ? call('askToSave', { paper, path: from.path }) : ask('where', paper, from));
      if (!chosen) return undefined;
      const agreed = await agree(paper, chosen);
      if (agreed) return agreed;
    }
  }

  /** Checks a place again just before it is written to, since a file may have appeared there. */
  async function settle(paper: Paper, { path, folder, agreed }: Destination): Promise<Destination | undefined> {
    return agree(paper, { ...(await call('checkDestination', { paper, path, from: folder })), agreed });
  }

  return { question, choose, settle };
}

export type Saving = ReturnType<typeof makeSaving>;
