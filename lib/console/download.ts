export function download(name: string, contents: Blob): void {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(contents);
  anchor.download = name;
  anchor.click();
  // Some browsers read the blob only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export function downloadCsv(name: string, text: string): void {
  download(`${name}.csv`, new Blob([text], { type: 'text/csv' }));
}
