import { expect, test } from 'screenwright';

test('Give a user staff access', { tag: '@demo' }, async ({ page }) => {
  const link = (name) => page.getByRole('link', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const search = page.locator('#searchbar');
  const results = page.locator('#result_list');

  await test.step('Log in', async () => {
    await page.goto('/admin/');
    await page.getByLabel('Username').fill('admin');
    await page.getByLabel('Password').fill('demo-pass-123');
    await button('Log in').click();
    await expect(page.getByRole('heading', { name: 'Site administration' })).toBeVisible();
  });

  await test.step('Find the user', async () => {
    await link('Users').click();
    await search.fill('margaret');
    await search.press('Enter');
    await expect(results.locator('tbody tr')).toHaveCount(1);
    await link('margaret').click();
  });

  await test.step('Make her staff and add her to Editors', async () => {
    const groups = (part) => page.locator(`#id_groups_${part}`);
    await page.getByLabel('Last name').fill('Northwind');
    await page.getByLabel('Staff status').check();
    await groups('from').selectOption({ label: 'Editors' });
    await groups('add').click();
    await expect(groups('to').locator('option')).toHaveText(['Editors']);
  });

  await test.step('Save', async () => {
    await button('Save').click();
    await expect(page.locator('.messagelist')).toContainText('was changed successfully');
    await expect(results).toContainText('Northwind');
  });
});
