// The statistician's comments in their sections, and a session's minutes.
import { MINUTES_PARTS, type MinutesPart, minutesTopic, type Note, notesOn, type Sitting } from '../../rules/notes.ts';
import { type Block, detail, note, type Section, text } from '../common/document.ts';
import { longDate, signedText } from '../common/format.ts';

export const paragraphs = (typed: string): Block[] => typed.split(/\s*\n\s*/).map(text);

const commentBlocks = ({ text: typed, by, time, late }: Note): Block[] =>
  `The statistician's comment (${by.name}, ${longDate(time)}${late ? ', added after the recommendation' : ''}): “${typed}”`
    .split(/\s*\n\s*/)
    .map((own) => ({ type: 'text', text: own, tone: 'comment' }));

export const commentsOn = (id: Section['id'], comments: Note[]) => notesOn(comments, id).flatMap(commentBlocks);

/** A comment opens its section. In a section that is all details, it is one too. */
export function withComments(section: Section, comments: Note[]): Section {
  const { id, blocks } = section;
  const own = commentsOn(id, comments);
  const isAllDetails = blocks.every((block) => block.detail);
  const first = blocks.findIndex((block) => block.type !== 'heading' && (isAllDetails || !block.detail));
  return { ...section, blocks: blocks.toSpliced(first, 0, ...(isAllDetails ? detail(...own) : own)) };
}

export const minuteBlocks = (own: Note): Block[] => [
  ...paragraphs(own.text),
  note(`${own.late ? 'Added after the recommendation, and signed' : 'Written'} by ${signedText(own)}.`),
];

export const minutesSections = (minutes: Note[], sitting: Sitting): Section[] =>
  Object.entries(MINUTES_PARTS).map(([part, title]) => {
    const own = notesOn(minutes, minutesTopic(sitting, part as MinutesPart));
    return { title, blocks: own.length > 0 ? own.flatMap(minuteBlocks) : [note('Nothing is recorded.')] };
  });

/** The chair's own words go before the letter's last sentence, in its preview as in the signed letter. */
export const withMessage = (letter: Block[], message: string): Block[] =>
  message.trim() ? letter.toSpliced(-1, 0, ...paragraphs(message.trim())) : letter;
