/**
 * Notes the files that a run writes before its manifest lists them, in a hidden file in the output folder. If the run
 * is killed, the next one can tell those files from the user's. A claim holds only while the content is the same.
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { sha256File } from '../util/hash-file';
import { isAbandoned, temporaryName } from '../util/temp-files';
import { readText } from './folder-files';
import { ownFile } from './manifest';

/** A file for the output folder: a copy of `source`, or `content`. */
export type NewFile = { name: string } & ({ source: string } | { content: string | Uint8Array });

const EXTENSION = '.claims';
const claimsSchema = z.array(z.object({ name: ownFile, sha256: z.string() }));
type Claim = z.infer<typeof claimsSchema>[number];

function claimFor(file: NewFile): Claim {
  const sha256 =
    'source' in file ? sha256File(file.source) : createHash('sha256').update(file.content).digest('hex');
  return { name: file.name, sha256 };
}

/** Each line is a list of claims. A kill may have cut the last one short, before any of its files was written. */
function readClaims(file: string): Claim[] {
  const parse = (line: string) => {
    try {
      return claimsSchema.parse(JSON.parse(line));
    } catch {
      return [];
    }
  };
  return (readText(file) ?? '').split('\n').flatMap(parse);
}

export class Claims {
  private readonly file: string;
  /** The hashes claimed for each name, by this run and in the files that were read. */
  private readonly known = new Map<string, Set<string>>();

  constructor(private readonly dir: string) {
    this.file = path.join(dir, `.${temporaryName()}${EXTENSION}`);
  }

  /** Call it before writing the files, so that a kill at any moment leaves none that looks like the user's. */
  add(files: NewFile[]): void {
    if (files.length === 0) return;
    const claims = files.map(claimFor);
    fs.mkdirSync(this.dir, { recursive: true });
    fs.appendFileSync(this.file, `\n${JSON.stringify(claims)}`);
    this.remember(claims);
  }

  /** Whether any run, live or killed, wrote the file that has this name. */
  has(name: string): boolean {
    const isKnown = () => [...(this.known.get(name) ?? [])].some((sha256) => this.holds({ name, sha256 }));
    if (isKnown()) return true;
    this.remember(this.listClaimFiles().flatMap(readClaims));
    return isKnown();
  }

  /** Ends the claims of this run and of killed ones. `release` gets each file that is still as it was written. */
  async settle(release: (name: string) => Promise<void>): Promise<void> {
    const settleFile = async (file: string) => {
      if (file !== this.file && !(await isAbandoned(file, EXTENSION))) return;
      await Promise.allSettled(
        readClaims(file).map(async (claim) => this.holds(claim) && release(claim.name)),
      );
      await fs.promises.rm(file);
    };
    await Promise.allSettled(this.listClaimFiles().map(settleFile));
    this.known.clear();
  }

  private remember(claims: Claim[]): void {
    for (const { name, sha256 } of claims)
      this.known.set(name, (this.known.get(name) ?? new Set()).add(sha256));
  }

  private listClaimFiles(): string[] {
    return fs
      .readdirSync(this.dir)
      .filter((name) => name.startsWith('.screenwright-') && name.endsWith(EXTENSION))
      .map((name) => path.join(this.dir, name));
  }

  private holds({ name, sha256 }: Claim): boolean {
    const file = path.join(this.dir, name);
    return fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === true && sha256File(file) === sha256;
  }
}
