/** The shape of a YAML or JSON scenario. */
import { z } from 'zod';
import { useSchema } from '../../config/options';
import { colorScheme, filePath, timeZone } from '../../config/values';
import { ACTIONS } from './actions';
import { DIRECTION } from './direction';
import { type StepKind, steps } from './step';
import { address, duration, text } from './values';

/** Every kind of step, by its key. Any other step also accepts `caption`, which is shown while it runs. */
export const STEPS = new Map<string, StepKind>(
  [...ACTIONS, ...DIRECTION].map(({ schema, run }) => [
    Object.keys(schema.shape)[0] as string,
    {
      run,
      schema: z
        .strictObject({ ...schema.shape, caption: schema.shape.caption ?? text.optional() })
        .describe(schema.description ?? ''),
    },
  ]),
);

const side = z.int().min(64).max(4096);

const pageOptions = z.strictObject({
  baseURL: address.optional().describe('What relative addresses start from'),
  viewport: z
    .union([
      z.string().regex(/^[1-9]\d{1,3}x[1-9]\d{1,3}$/, 'must be WIDTHxHEIGHT such as 1280x720'),
      z.strictObject({ width: side, height: side }),
    ])
    .optional(),
  device: text.optional().describe('A Playwright device, such as iPhone 15'),
  storageState: filePath.optional().describe('Cookies and storage that Playwright saved'),
  ignoreHTTPSErrors: z.boolean().optional(),
  colorScheme: colorScheme.optional(),
  locale: text.optional(),
  timezoneId: timeZone.optional(),
  userAgent: text.optional(),
  permissions: z.array(text).optional(),
  testIdAttribute: text.optional(),
  actionTimeout: duration.optional(),
  navigationTimeout: duration.optional(),
});

export const documentSchema = z.strictObject({
  $schema: z.string().optional(),
  title: z.string().min(1).max(1000).optional().describe("By default, made of the file's name"),
  use: pageOptions.optional().describe('How the page is opened'),
  options: useSchema
    .omit({ record: true })
    .optional()
    .describe('Options of the video, over those of the config'),
  outputs: useSchema.shape.outputs,
  steps,
});

export type Document = z.input<typeof documentSchema>;
