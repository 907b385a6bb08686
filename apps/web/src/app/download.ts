/** Hands the user a file that was made in the page. */
export function download(stem: string, extension: string, data: string | Uint8Array): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([data as BlobPart], { type: 'application/octet-stream' }));
  link.download = `${
    stem
      .replace(/\.\w+$/, '')
      .replace(/[^\w-]+/g, '-')
      .slice(0, 60) || 'h8s'
  }.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
