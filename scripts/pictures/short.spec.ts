/** Takes for the pictures that the example's own take cannot give. */
import { test } from 'screenwright';

test('On a phone', { tag: '@phone' }, async ({ sw }) => {
  await sw.navigate('/');
  await sw.hold(500);
});

test('A title card', { tag: '@card' }, async ({ sw }) => {
  await sw.scene('Send an invoice', { description: 'From a blank form to paid', slide: true });
});

for (const [tag, label] of [
  ['@before', 'New invoice'],
  ['@after', 'Add invoice'],
]) {
  test(`The invoices ${tag}`, async ({ page, sw }) => {
    await page.route('**/parts.js', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: (await response.text()).replace('New invoice', label) });
    });
    await sw.navigate('/invoices');
    await sw.hold(500);
  });
}
