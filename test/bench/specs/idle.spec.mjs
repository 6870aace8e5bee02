/** The same actions through `sw`, or through plain Playwright with nothing of ours loaded. */
const { test } = await import(process.env.BENCH_SW ? 'screenwright' : '@playwright/test');

const TITLES = ['Buy oat milk', 'Water the plants', 'Book a dentist', 'Call the bank'];

async function withPlaywright({ page }) {
  await page.goto('/index.html');
  for (const title of TITLES) {
    await page.locator('#new-todo').clear();
    await page.locator('#new-todo').pressSequentially(title);
    await page.keyboard.press('Enter');
    await page.locator('li:last-child .toggle').click();
  }
}

async function withSw({ sw }) {
  await sw.navigate('/index.html', { narration: 'Open the app.' });
  for (const title of TITLES) {
    await sw.fill('#new-todo', title);
    await sw.press('Enter');
    await sw.click('li:last-child .toggle', { narration: 'Tick it off.' });
  }
}

for (let round = 1; round <= 8; round++)
  test(`Round ${round}`, process.env.BENCH_SW ? withSw : withPlaywright);
