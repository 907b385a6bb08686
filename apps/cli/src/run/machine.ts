import { Board, CHIPS } from '@h8s/board';
import { InputError } from '@h8s/bus';
import { checkFits } from '@h8s/image';
import { Files } from '../files';
import { chipOf, modeOf, openImage } from '../firmware';
import type { RunFlags } from './flags';
import { keepFlash } from './flash-file';
import { RunContext } from './context';

/** Builds the machine that the flags describe, with its firmware in place. */
export async function createContext(path: string | undefined, flags: RunFlags): Promise<RunContext> {
  const files = new Files();
  const image = path === undefined ? undefined : openImage(files, path, flags);
  const chip = (await chipOf(files, flags)) ?? CHIPS.h8s2111b;
  const { clock, boot, fill, checkRam } = flags;
  const board = new Board();
  const mcu = board.addChip('mcu', chip, { mode: modeOf(image, flags.mode), clock, boot, fill, checkRam });
  const context = new RunContext(board, image, flags, files);
  const isBare = chip.ram === 'everywhere';
  if (flags.flash !== undefined) {
    if (isBare) throw new InputError(`--flash needs a chip with flash, which the ${chip.title} is not`);
    context.attachments.push(keepFlash(files, mcu, flags.flash));
  }
  if (image) {
    // A dump of the whole flash holds the part that mode 3 cannot see, too.
    const isDump = !isBare && image.format === 'binary' && image.segments[0].data.length === mcu.flash.bytes.length;
    checkFits(image, isDump ? [{ name: 'flash', start: 0, length: mcu.flash.bytes.length }] : mcu.regions);
    mcu.load(image);
  } else if (!boot && mcu.flash.bytes.every((byte) => byte === 0xff)) {
    throw new InputError('there is nothing to run: give an image, a --flash file that holds one, or --boot');
  }
  for (const setting of flags.pin ?? []) {
    const [name, value, ...rest] = setting.split('=');
    if (value === undefined || rest.length > 0)
      throw new InputError(`write --pin like P92=0 or AN0=1.65V, not ${JSON.stringify(setting)}`);
    board.apply({ target: context.target, action: 'setPin', args: [name, value] });
  }
  return context;
}
