/** The ten-step TodoMVC tour, in plain Playwright, so that every tool films the same thing. */

const add = async (page, title) => {
  await page.locator('#new-todo').pressSequentially(title);
  await page.keyboard.press('Enter');
};
const item = (page, title) => page.locator('#todo-list li', { hasText: title });
const filter = (page, name) => page.getByRole('link', { name, exact: true }).click();

const STEPS = [
  ['This is a small app for keeping track of everything you have to do.', (page) => page.goto('/index.html')],
  ['Type a task into the field at the top, and press Enter to add it.', (page) => add(page, 'Buy oat milk')],
  [
    'Add as many as you like. Each new one goes to the end of the list.',
    (page) => add(page, 'Water the plants'),
  ],
  ['The counter at the bottom always tells you how many are left.', (page) => add(page, 'Book a dentist')],
  [
    'When a task is done, tick it off, and it is crossed out at once.',
    (page) => item(page, 'oat milk').locator('.toggle').click(),
  ],
  [
    'Changed your mind? Double click any task to edit it in place.',
    async (page) => {
      await item(page, 'dentist').locator('label').dblclick();
      await page.keyboard.type(' on Friday');
      await page.keyboard.press('Enter');
    },
  ],
  [
    'The active filter shows only the tasks that still need your attention.',
    (page) => filter(page, 'Active'),
  ],
  ['And the completed filter shows what you have already finished.', (page) => filter(page, 'Completed')],
  ['Go back to all of them whenever you want the whole picture.', (page) => filter(page, 'All')],
  [
    'Finally, clear the finished tasks, and enjoy a much shorter list.',
    (page) => page.locator('#clear-completed').click(),
  ],
];

export const TOUR_LENGTH = STEPS.length;

export const tourSteps = (count = Number(process.env.BENCH_STEPS ?? TOUR_LENGTH)) => STEPS.slice(0, count);
