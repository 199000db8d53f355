import { counted } from '../../data/findings.ts';
import type { DeviationCounts } from '../../look/summaries/conduct-deviations.ts';
import type { GroupConduct } from '../../look/summaries/conduct.ts';
import { indices } from '../../numerics/arrays.ts';
import { type Block, detail, heading } from '../common/document.ts';
import { countOf, whole } from '../common/format.ts';
import { cutNote, type Row, sideBySide } from './conduct-tables.ts';

type Group = Pick<GroupConduct, 'subjects' | 'deviations'> & { arm: string };

const MOST_CATEGORIES = 5;
const TITLE = 'Protocol deviations';

/** The last group holds every subject. */
export function deviationBlocks(groups: Group[]): Block[] {
  const all = groups[groups.length - 1].deviations;
  if (!all) return [];
  const { categories, withImportant, unclassified } = all;
  /** Without a place, over all categories. */
  const row = (label: string, key: keyof DeviationCounts, place?: number): Row<Group> => ({
    label,
    cell({ deviations, subjects }) {
      const count = (place === undefined ? deviations : deviations?.categories[place])?.[key] ?? 0;
      return key === 'deviations' ? whole(count) : countOf(count, subjects);
    },
  });
  const ranked = (key: keyof DeviationCounts) =>
    indices(categories.length)
      .filter((place) => categories[place][key])
      .sort((a, b) => (categories[b][key] ?? 0) - (categories[a][key] ?? 0));
  const key = withImportant ? 'withImportant' : 'subjects';
  const places = ranked(key);
  const main = [
    row('Any deviation', 'subjects'),
    ...(withImportant === null ? [] : [row('Any important deviation', 'withImportant')]),
    ...places
      .slice(0, MOST_CATEGORIES)
      .map((place) => row(`${withImportant ? 'Important: ' : ''}${categories[place].category}`, key, place)),
  ];
  const caption = [
    `Subjects with a protocol deviation${groups.length > 1 ? ', by randomised arm' : ''}.`,
    unclassified > 0 ? ` Not classified as important or not: ${counted(unclassified, 'deviation')}.` : '',
    places.length > MOST_CATEGORIES ? cutNote(MOST_CATEGORIES, places.length, 'kind') : '',
  ].join('');
  const full = [undefined, ...ranked('subjects')].flatMap((place) => {
    const name = place === undefined ? 'All categories' : categories[place].category;
    return [
      row(`${name}: deviations`, 'deviations', place),
      row(`${name}: subjects`, 'subjects', place),
      ...(withImportant === null ? [] : [row(`${name}: subjects with an important one`, 'withImportant', place)]),
    ];
  });
  return [
    heading(TITLE),
    sideBySide(caption, 'Deviation', main, groups),
    ...(categories.length > 0
      ? detail(heading(TITLE), sideBySide('Every category of protocol deviation', 'Category', full, groups))
      : []),
  ];
}
