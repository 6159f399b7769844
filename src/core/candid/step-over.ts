import type { Cursor } from "./cursor.js";
import { limitExceeded } from "./limits.js";
import { WIDTHS } from "./scalars.js";
import { readCase, skip } from "./skip.js";
import { INT, NAT, OPT, PRINCIPAL, RECORD, TEXT, VARIANT, VEC, type Type } from "./type.js";

const MAX_STEPS_PER_BYTE = 16;

/**
 * Makes a function that finds the end of `count` values, however deep or long, and builds nothing.
 * Only values that take no bytes could make that slow, so steps are limited by the message's size.
 */
export function stepperFor(cursor: Cursor): (type: Type, count?: number) => void {
  const { length } = cursor.bytes;
  const maxSteps = MAX_STEPS_PER_BYTE * length;
  let steps = 0;
  return (first, count = 1) => {
    const [types, counts] = [[] as Type[], [] as number[]];
    const push = (type: Type, times = 1): void => {
      const width = WIDTHS[type.code];
      if (width) cursor.take(width * times);
      else if (times > 0) counts[types.push(type) - 1] = times;
    };
    for (push(first, count); types.length > 0;) {
      if (++steps > maxSteps || types.length > length) throw limitExceeded("work", maxSteps);
      const top = types.length - 1;
      const type = (--(counts[top] as number) > 0 ? types[top] : types.pop()) as Type;
      const { code, inner, members } = type;
      if (code === OPT) push(inner, Number(cursor.flag()));
      else if (code === VEC) push(inner, cursor.count());
      else if (code === VARIANT) push(readCase(cursor, members).type);
      else if (code === NAT || code === INT) while (cursor.byte() > 0x7f);
      else if (code === TEXT || (code === PRINCIPAL && cursor.flag())) cursor.take(cursor.count());
      else if (code !== RECORD) skip(cursor, type, 0);
      else for (const field of [...members].reverse()) counts[types.push(field.type) - 1] = 1;
    }
  };
}
