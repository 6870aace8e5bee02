/** Five narrated videos that share no line and no task, so that none finds another's speech or frames in the cache. */
import { test } from 'screenwright';

const LISTS = {
  shopping: ['Buy oat milk', 'Pick up bread'],
  garden: ['Water the plants', 'Sow the beans'],
  travel: ['Book a hotel', 'Renew the passport'],
  office: ['Send the invoice', 'Plan the review'],
  kitchen: ['Descale the kettle', 'Sharpen the knives'],
};

for (const [list, tasks] of Object.entries(LISTS)) {
  test(`A ${list} list`, async ({ page, sw }) => {
    await sw.narrate(`This small app can keep track of your ${list} list, however long it grows.`, () =>
      page.goto('/index.html'),
    );
    for (const task of tasks) {
      await sw.narrate(`Type "${task}" into the field at the top, and press Enter to add it.`, async () => {
        await page.locator('#new-todo').pressSequentially(task);
        await page.keyboard.press('Enter');
      });
    }
    await sw.narrate(`When a ${list} task is done, tick it off, and it is crossed out at once.`, () =>
      page.locator('#todo-list .toggle').first().click(),
    );
    await sw.narrate(`The active filter shows what is left of your ${list} list.`, () =>
      page.getByRole('link', { name: 'Active' }).click(),
    );
  });
}
