// What outlasts a reload of this tab, or a restart of the browser. Neither holds a record.

// With site data blocked, even reading the storage throws.
const memoryIn = (storage, inMemory = {}) => (key, value) => {
  if (value !== undefined) inMemory[key] = value;
  try {
    if (value !== undefined) storage().setItem(key, value);
    return storage().getItem(key) ?? "";
  } catch {
    return inMemory[key] ?? "";
  }
};

export const tabMemory = memoryIn(() => sessionStorage);
export const deviceMemory = memoryIn(() => localStorage);
