/** Many small tests. Each shows a number of its own in every frame, so that no two videos share a segment. */
import { expect, test } from 'screenwright';

test.use({ viewport: { width: 320, height: 180 }, screenwright: { resolution: '320x180' } });

for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
  test(`Order ${number}`, { tag: '@demo' }, async ({ page }) => {
    await page.setContent(`<h1>Order ${number}</h1><label><input type="checkbox"> Paid</label>`);
    await page.getByLabel('Paid').check();
    await expect(page.getByLabel('Paid')).toBeChecked();
  });
}
