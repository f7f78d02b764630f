// A link that carries files and a question. All is in its fragment, which a browser sends to nobody.
import { isSharedFile, type SharedFile } from "./saved_state";
import { hasTexts, isListOf, parseJson } from "./shapes";

export interface Exercise {
  /** The first is the one that is asked about. */
  files: SharedFile[];
  view: string;
}

const version = "1";
const largestExercise = 8 << 20;

export async function fragmentOf(exercise: Exercise): Promise<string> {
  const packed = new Blob([JSON.stringify(exercise)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#link=${version}.${letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpacked(letters: string): Promise<string> {
  const binary = atob(letters.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
  const reader = packed
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += chunk.value;
    if (text.length > largestExercise) throw new RangeError();
  }
  return text;
}

export function isLink(fragment: string): boolean {
  return fragment.startsWith("#link=");
}

/** Rejects with a sentence for the user. */
export async function exerciseIn(fragment: string): Promise<Exercise> {
  const [, own = version, letters = ""] = /^#link=(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (own !== version) throw new Error("This link is from a later release of the workbench.");
  const exercise = parseJson(
    await unpacked(letters).catch((error: unknown) => {
      if (error instanceof RangeError) throw new Error("This link holds more than the workbench opens.");
      return "";
    }),
  );
  if (!hasTexts(exercise, "view") || !isListOf(exercise.files, isSharedFile) || exercise.files.length === 0)
    throw new Error("This link is damaged. It may have been cut short.");
  return exercise as unknown as Exercise;
}
