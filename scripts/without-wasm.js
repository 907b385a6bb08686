// Takes away the memory that the translator needs, here and in every Node process that is started from here.
WebAssembly.Memory = undefined;

const option = `--import=${import.meta.url}`;
if (!process.env.NODE_OPTIONS?.includes(option))
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${option}`;
