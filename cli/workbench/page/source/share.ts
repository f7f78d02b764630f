// Makes a link to what is on the screen.
import { box, button, counted, element, hint } from "./dom";
import { fragmentOf, type Exercise } from "./link";
import type { Store } from "./store";

function exerciseOf(store: Store): Exercise {
  const { current, view, options } = store;
  const others = { Compare: current.pair?.map(({ file }) => file), Transform: [current.other] }[view] ?? [];
  const files = store.filesFor([current.name, ...others]);
  const isShared = (name?: string): boolean => files.some((file) => file.name === name);
  return {
    view,
    // A question about a file that stays behind would be put to the reader's file of that name.
    files: files.map((file) => ({
      ...file,
      original: undefined,
      pair: file.pair?.every((side) => isShared(side.file)) ? file.pair : undefined,
      other: isShared(file.other) ? file.other : undefined,
      options,
    })),
  };
}

export function shareControl(store: Store): HTMLElement {
  const address = element("input", { readonly: true, "aria-label": "Link", autofocus: true });
  const contents = hint();
  const copy = button("Copy", () => {
    address.select();
    navigator.clipboard.writeText(address.value).then(
      () => (copy.textContent = "Copied"),
      () => (copy.textContent = "Press Ctrl+C"),
    );
  });
  const popover = element(
    "div",
    { id: "share", class: "popover", popover: "auto" },
    box("row", address, copy),
    contents,
    hint("It opens wherever ccs serve runs on this port, and changes none of the reader's files."),
  );
  const opener = button(
    "Link",
    () => {
      const exercise = exerciseOf(store);
      const names = exercise.files.map(({ name }) => name).join(", ");
      address.value = "";
      copy.textContent = "Copy";
      void fragmentOf(exercise).then((fragment) => {
        address.value = location.origin + location.pathname + fragment;
        address.select();
        const length = counted(address.value.length, "character");
        contents.textContent = `It carries ${names}, the options, and the question in ${exercise.view}: ${length}.`;
      });
    },
    { popovertarget: "share" },
  );
  return box("", opener, popover);
}
