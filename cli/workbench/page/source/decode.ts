/** The text of a saved file: UTF-16 by its mark or its zero bytes, else UTF-8, else Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const zero = bytes.subarray(0, 64).indexOf(0);
  const isMarked = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  if (isMarked || zero >= 0) {
    const isLittle = isMarked ? first === 0xff : zero % 2 === 1;
    return new TextDecoder(isLittle ? "utf-16le" : "utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
