const ALIGNMENT: usize = 128;

/** Memory from here on belongs to the work in hand. */
export function firstFreeByte(): usize {
  return (__heap_base + ALIGNMENT) & ~(ALIGNMENT - 1);
}
