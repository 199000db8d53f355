// Finding and filling the editor's fields.
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const group = (scope, name) => scope.getByRole('group', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const tab = (page, name) => page.getByRole('tab', { name }).click();
export const storedPlan = async (page) =>
  JSON.parse((await page.evaluate(() => window.dsmbCall('readPlan', {}))).value.text);

/** Opens the folds of these titles. */
export async function unfold(scope, ...titles) {
  for (const title of titles) await scope.locator('summary').getByText(title, { exact: true }).click();
}

/** Each field is left once it is filled. */
export async function enter(scope, values) {
  for (const [label, value] of Object.entries(values)) {
    const input = field(scope, label);
    if ((await input.evaluate(({ tagName }) => tagName)) === 'SELECT') await input.selectOption(value);
    else await input.fill(value).then(() => input.blur());
  }
}

export async function list(scope, label, values) {
  for (const [index, value] of values.entries()) {
    if (index > 0) await scope.getByRole('button', { name: `Add to ${label}` }).click();
    await enter(scope, { [`${label}, ${index + 1}`]: value });
  }
}
