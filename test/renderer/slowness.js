// A busy machine and a human hand, which bring out races that a quick run hides.
const PRESS_MS = 80;

/** Each reply comes up to `longest` milliseconds late, in its turn, and each click is held. */
export async function slowDown(page, longest) {
  await page.evaluate((longest) => {
    const { dsmbCall } = window;
    let last;
    window.dsmbCall = async (...request) => {
      const reply = await dsmbCall(...request);
      await (last = Promise.all([last, new Promise((resolve) => setTimeout(resolve, Math.random() * longest))]));
      return reply;
    };
  }, longest);
  const locators = Object.getPrototypeOf(page.locator('body'));
  locators.quickClick ??= locators.click;
  locators.click = function (options) {
    return this.quickClick({ delay: PRESS_MS, ...options });
  };
}

/** The replies to `method` wait from now on. Gives the step that lets them go, once one has been asked for. */
export async function holdReplies(page, method) {
  const held = await page.evaluateHandle((method) => {
    const { dsmbCall } = window;
    const [asked, freed] = [Promise.withResolvers(), Promise.withResolvers()];
    window.dsmbCall = async (...request) => {
      const reply = await dsmbCall(...request);
      if (request[0] === method) await (asked.resolve(), freed.promise);
      return reply;
    };
    return { release: () => asked.promise.then(freed.resolve) };
  }, method);
  return () => held.evaluate(({ release }) => release());
}
