// What a command writes on standard error, taken apart.

export interface Message {
  severity: "error" | "warning";
  text: string;
  place?: { file: string; line: number; column: number };
  /** The line with its caret. */
  excerpt: string;
}

export function parseMessages(report: string): Message[] {
  const messages: Message[] = [];
  for (const line of report.split("\n").filter((line) => line.trim() !== "")) {
    const last = messages.at(-1);
    if (last && line.startsWith("  ")) {
      last.excerpt += line.slice(2) + "\n";
      continue;
    }
    const [, file, row, column, kind, text = line] =
      /^(?:([^:]*)(?::(\d+):(\d+))?: )??(error|warning|stopped): (.*)$/.exec(line) ?? [];
    messages.push({
      severity: kind === "warning" || kind === "stopped" ? "warning" : "error",
      text: kind === "stopped" ? `Stopped: ${text}` : text,
      place: file && row && column ? { file, line: Number(row), column: Number(column) } : undefined,
      excerpt: "",
    });
  }
  return messages;
}
