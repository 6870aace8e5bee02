/** A process that runs a config file with a top-level `await`, and writes the result to file descriptor 3. */
import fs from 'node:fs';
import { decodeSettings } from './text';
import { importDefault } from './user-module';

export interface Evaluated {
  values?: unknown;
  /** The variables that the config set, as `dotenv` does. */
  env?: NodeJS.ProcessEnv;
  error?: string;
}

function refuseCode(_: string, value: unknown): unknown {
  if (typeof value !== 'function' && typeof Object(value).synthesize !== 'function') return value;
  throw new Error(
    'a config with a top-level await cannot hold a function or a voice engine object. ' +
      "Move the await into the engine's synthesize(), or give the engine in the reporter's options.",
  );
}

async function evaluate(file: string): Promise<string> {
  const before = { ...process.env };
  try {
    const values = await importDefault(file, decodeSettings(fs.readFileSync(file)), { moduleCache: false });
    const changed = Object.entries(process.env).filter(([name, value]) => before[name] !== value);
    return JSON.stringify({ values, env: Object.fromEntries(changed) } satisfies Evaluated, refuseCode);
  } catch (error) {
    return JSON.stringify({ error: error instanceof Error ? error.message : String(error) });
  }
}

void evaluate(process.argv[2] as string).then((result) => {
  fs.writeFileSync(3, result);
  // A connection that the config left open would keep the process alive.
  process.exit();
});
