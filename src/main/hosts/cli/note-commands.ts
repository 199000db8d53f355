import { type Command, Option } from 'commander';
import { badInput } from '../../../core/base/errors.ts';
import { minutesSections } from '../../../core/present/meeting/notes.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { writablePath } from '../../trial/session/destinations.ts';
import { readTextFile } from '../../trial/session/workspace.ts';
import { inTrial, meetingCommand, meetingOf, type MeetingOptions, type Paper, paperOption } from './context.ts';
import { newReportPassword, PROTECT } from './prompts.ts';
import { answer, sectionsText, signedText } from './terminal.ts';

interface TextOptions extends MeetingOptions {
  text?: string;
  file?: string;
}

interface MinutesOptions extends TextOptions {
  open?: boolean;
  attendance?: string;
  conflicts?: string;
  out?: string;
  coded?: boolean;
  protect?: boolean;
  paper?: Paper;
}

const withText = (own: Command, what: string) =>
  own
    .option('--text <text>', `${what}; empty to withdraw it`)
    .addOption(new Option('--file <file>', 'a text file to read it from').conflicts('text'));

const textOf = ({ text, file }: TextOptions) => (file === undefined ? text : readTextFile(file));

export function addNoteCommands(program: Command): void {
  withText(meetingCommand(program, 'comment', "write the statistician's comment on a section"), 'the comment')
    .option('--section <id>', 'summary, "endpoint ID", tests, safety, laboratory, conduct or data', 'summary')
    .action((file: string, options: TextOptions & { section: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const [meeting, text, { section }] = [meetingOf(options), textOf(options), options];
        if (text === undefined) throw badInput('Give the comment, with --text or --file.');
        await call('comment', { meeting, section, text, passphrase });
        const done = text.trim() === '' ? 'Withdrew' : 'Saved';
        answer(options, { meeting, section }, `${done} the comment on "${section}" at ${meetingName(meeting)}.`);
      }),
    );

  withText(meetingCommand(program, 'minutes', "write, print or export a session's minutes"), 'the minutes')
    .option('--open', 'of the open session, and not the closed one')
    .option('--attendance <text>', 'who attended')
    .option('--conflicts <text>', 'the conflicts of interest declared')
    .option('--out <file>', 'write them as a signed .pdf')
    .option('--coded', 'name the arms A, B, …')
    .option(...PROTECT)
    .addOption(paperOption())
    .action((file: string, options: MinutesOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const [meeting, { open, attendance, conflicts, out, coded, paper }] = [meetingOf(options), options];
        const [sitting, parts] = [
          open ? 'open' : 'closed',
          { attendance, conflicts, minutes: textOf(options) },
        ] as const;
        if (out !== undefined) writablePath(out, '.pdf');
        const password = await newReportPassword(options);
        const writes = Object.values(parts).some((text) => text !== undefined);
        if (writes) await call('writeMinutes', { meeting, [sitting]: parts, passphrase });
        if (out !== undefined) {
          const pdf = await call('minutes', { meeting, open, coded, out, paper, password, passphrase });
          return answer(options, pdf, signedText(pdf));
        }
        if (writes)
          return answer(options, { meeting, sitting }, `Saved the ${sitting} minutes of ${meetingName(meeting)}.`);
        const { minutes } = (await call('show', { meeting, coded: coded && !open })).notes;
        const own = minutes.filter(({ topic }) => topic.startsWith(sitting));
        answer(options, own, sectionsText(minutesSections(own, sitting)));
      }),
    );
}
