// Drafts for whatever prose a form holds, so that no form can forget to keep its own.
import { onMounted, onUnmounted, type Ref } from 'vue';
import { useDraft } from './drafts.ts';

type TextField = HTMLTextAreaElement | HTMLInputElement;

/** A one-line field might hold a secret, so it must ask to be kept. */
const KEPT = 'textarea, input.kept';

const labelOf = (field: TextField) => field.labels?.[0]?.textContent.trim() ?? '';

/** Keeps each field under its label, and fills it again when it appears empty. Gives the function that discards them. */
export function useFieldDrafts(name: string, form: Readonly<Ref<HTMLElement | null>>): () => void {
  const texts = useDraft<Record<string, string>>(name, {});
  const { discard } = texts;
  const seen = new WeakSet<TextField>();

  function keep(field: TextField): void {
    if (field.value === '') Reflect.deleteProperty(texts.value, labelOf(field));
    else texts.value[labelOf(field)] = field.value;
  }

  function adopt(): void {
    for (const field of form.value?.querySelectorAll<TextField>(KEPT) ?? []) {
      if (seen.has(field)) continue;
      seen.add(field);
      field.addEventListener('input', () => keep(field));
      if (field.value !== '' || !Object.hasOwn(texts.value, labelOf(field))) continue;
      field.value = texts.value[labelOf(field)];
      field.dispatchEvent(new Event('input'));
    }
  }

  const observer = new MutationObserver(adopt);
  onMounted(() => {
    adopt();
    if (form.value) observer.observe(form.value, { childList: true, subtree: true });
  });
  onUnmounted(() => observer.disconnect());
  return discard;
}
