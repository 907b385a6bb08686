import { CHIPS } from '@h8s/board';
import { findName, InputError } from '@h8s/bus';
import { type Image, type ImageFormat, MAX_IMAGE_BYTES, readImage } from '@h8s/image';
import type { ChipDescription } from '@h8s/mcu';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Files } from './files';
import { importUrl } from './import';

export interface ImageFlags {
  base?: number;
  format?: ImageFormat;
  mode?: 2 | 3;
}

export interface ChipFlags {
  chip?: string;
  chipFile?: string;
}

/** An image, with the bytes of its file for those who want its source lines. */
export type ImageFile = Image & { bytes: Uint8Array };

export function openImage(files: Files, path: string, { base, format }: ImageFlags): ImageFile {
  const bytes = files.read(path, MAX_IMAGE_BYTES);
  return Object.assign(readImage(bytes, { name: path, base, format }), { bytes });
}

/** The mode that was asked for, or else the one that the image was built for. */
export function modeOf(image: Image | undefined, asked: 2 | 3 | undefined): 2 | 3 | undefined {
  const built = image?.mode && (image.mode === 'normal' ? 3 : 2);
  if (asked && built && asked !== built) {
    throw new InputError(`${image!.name} was built for ${image!.mode} mode, which is mode ${built} and not ${asked}`);
  }
  return asked ?? built;
}

/** Runs a user's module, and gives its exports. */
export async function importModule(files: Files, path: string): Promise<Record<string, unknown>> {
  files.claim(path, 'an input', false);
  try {
    return (await importUrl(pathToFileURL(resolve(path)).href)) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`cannot load ${path}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** The chip that the flags name, if they name one. */
export async function chipOf(files: Files, { chip, chipFile }: ChipFlags): Promise<ChipDescription | undefined> {
  if (chipFile === undefined) return chip === undefined ? undefined : CHIPS[findName(chip, Object.keys(CHIPS), 'chip')];
  if (chip !== undefined) throw new InputError('give --chip or --chip-file, not both');
  const description = (await importModule(files, chipFile)).default as Partial<ChipDescription> | undefined;
  const missing = (['name', 'title', 'hz', 'ram', 'units', 'registers', 'vectors'] as const).filter(
    (key) => !description?.[key],
  );
  if (missing.length > 0)
    throw new InputError(`the default export of ${chipFile} is no chip description: it lacks ${missing.join(', ')}`);
  return description as ChipDescription;
}
