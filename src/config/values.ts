/** Kinds of value that several options share. */
import { z } from 'zod';

export const color = z
  .string()
  .regex(/^#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})$/i, 'must be a hex colour such as #4f46e5');

/** A local file. It is written relative to the config file, and is absolute once options are resolved. */
export const filePath = z.string().min(1).meta({ format: 'file-path' });

function isTimeZone(id: string): boolean {
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: id }).resolvedOptions();
    // `Intl` accepts any case, and the browser does not. An alias resolves to another name.
    return timeZone === id || timeZone.toLowerCase() !== id.toLowerCase();
  } catch {
    return false;
  }
}

export const timeZone = z.string().refine(isTimeZone, 'must be a time zone such as Europe/Berlin');

export const colorScheme = z.enum(['light', 'dark', 'no-preference']);

/** A feature that is on by default: `false` turns it off, and an object adjusts it. Resolves to `false` or the object. */
export function feature<Shape extends z.ZodRawShape>(shape: Shape) {
  return z
    .preprocess<
      unknown,
      z.ZodUnion<[z.ZodLiteral<false>, z.ZodObject<Shape, z.core.$strict>]>,
      boolean | z.input<z.ZodObject<Shape, z.core.$strict>>
    >((value) => (value === true ? {} : value), z.union([z.literal(false), z.strictObject(shape)]))
    .prefault(true);
}

/** `z.strictObject`, typed so that the compiler copies each option's docblock into the published declarations. */
export function strictObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape) as z.ZodObject<Shape, z.core.$strict>;
}
