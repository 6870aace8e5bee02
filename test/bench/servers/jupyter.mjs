/** JupyterLab with no notebooks and a home folder of its own. It looks for no news, updates or extensions. */
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { emptyFolder, workDir, write } from '../lib/folders.mjs';

/** Whoever has this can run code as the user, so each benchmark makes its own. */
export const JUPYTER_TOKEN = randomUUID();

const NOTIFICATION_SETTINGS =
  '.jupyter/lab/user-settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings';

export function prepareJupyter(port) {
  const home = emptyFolder(workDir('jupyter-server'));
  write(
    path.join(home, NOTIFICATION_SETTINGS),
    JSON.stringify({ fetchNews: 'false', checkForUpdates: false }),
  );
  return {
    args: [
      ...['-m', 'jupyterlab', '--no-browser', '--allow-root', '--ip=127.0.0.1', `--port=${port}`],
      '--ServerApp.port_retries=0',
      '--LabApp.news_url=None',
      '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
      '--LabApp.extension_manager=readonly',
    ],
    cwd: emptyFolder(path.join(home, 'notebooks')),
    env: { HOME: home, JUPYTER_TOKEN },
    readyPath: '/api',
  };
}
