/** Django's admin, with one superuser, eighteen users and three groups. */
import fs from 'node:fs';
import path from 'node:path';
import { emptyFolder, toolsDir, workDir, write } from '../lib/folders.mjs';
import { python } from './python.mjs';

const USERS = [
  ...['ada', 'alan', 'barbara', 'carol', 'dennis', 'donald', 'elena', 'frances', 'gwen'],
  ...['hedy', 'ivan', 'john', 'ken', 'lina', 'margaret', 'nils', 'rada', 'tim'],
];
const GROUPS = ['Editors', 'Support', 'Billing'];

const user = (username) => ({
  model: 'auth.user',
  fields: {
    username,
    first_name: username[0].toUpperCase() + username.slice(1),
    email: `${username}@example.com`,
    date_joined: '2024-01-01T00:00:00Z',
  },
});
const group = (name) => ({ model: 'auth.group', fields: { name } });

/** Makes the project and its database once. Each run gets a copy. */
export async function createDjangoProject() {
  const cwd = emptyFolder(toolsDir('django'));
  const manage = (args, env) => python(['manage.py', ...args], { cwd, env });
  await python(['-m', 'django', 'startproject', 'acme', '.'], { cwd });
  await manage(['migrate']);
  await manage(['createsuperuser', '--noinput', '--username', 'admin', '--email', 'admin@example.com'], {
    DJANGO_SUPERUSER_PASSWORD: 'demo-pass-123',
  });
  write(path.join(cwd, 'people.json'), JSON.stringify([...USERS.map(user), ...GROUPS.map(group)]));
  await manage(['loaddata', 'people.json']);
}

export function prepareDjango(port) {
  const cwd = emptyFolder(workDir('django-server'));
  fs.cpSync(toolsDir('django'), cwd, { recursive: true });
  return { args: ['manage.py', 'runserver', `127.0.0.1:${port}`, '--noreload'], cwd, readyPath: '/admin/' };
}
