import { expect, test } from 'screenwright';

const LOAD_DATA = [
  'import pandas as pd',
  'df = pd.DataFrame({"region": ["North", "South", "West"], "sales": [120, 340, 210]})',
  'df',
].join('\n');
const SLOW_LOOP = ['import time', 'for r in df.region: time.sleep(0.6); print("synced", r)'].join('\n');
const KERNEL_WAIT = { timeout: 60_000 };

test('Analyse sales in a notebook', { tag: '@demo' }, async ({ page }) => {
  const cells = page.locator('.jp-Notebook .jp-Cell');
  const editor = (index) => cells.nth(index).getByRole('textbox');
  const output = (index) => cells.nth(index).locator('.jp-OutputArea');
  const runCell = () => page.keyboard.press('Shift+Enter');

  await test.step('Create a notebook', async () => {
    await page.goto(`/lab?token=${process.env.JUPYTER_TOKEN}`);
    await page.locator('.jp-LauncherCard[data-category="Notebook"]').first().click();
    await expect(page.getByText('Python 3 (ipykernel) | Idle')).toBeVisible(KERNEL_WAIT);
  });

  await test.step('Load the data', async () => {
    await editor(0).fill(LOAD_DATA);
    await runCell();
    await expect(output(0).locator('table')).toContainText('South', KERNEL_WAIT);
  });

  await test.step('Run a slow loop', async () => {
    await editor(1).click();
    await page.keyboard.type(SLOW_LOOP);
    await runCell();
    await expect(output(1)).toContainText('synced West');
  });

  await test.step('Switch to the dark theme', async () => {
    await page.getByRole('menuitem', { name: 'Settings' }).click();
    for (const item of ['Theme', 'JupyterLab Dark'])
      await page.locator('.lm-Menu').getByText(item, { exact: true }).click();
    await expect(page.locator('body')).toHaveAttribute('data-jp-theme-light', 'false');
  });

  await test.step('Save it', async () => {
    await page.keyboard.press('Control+s');
    await page.locator('.jp-Dialog input:is([type=text], :not([type]))').first().fill('sales.ipynb');
    await page.getByRole('button', { name: /^Rename/ }).click();
    await expect(page.locator('.jp-DirListing-content')).toContainText('sales.ipynb');
  });
});
