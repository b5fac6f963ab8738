// A browser may block its storage. What is kept there is then simply forgotten.
export function read(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(`fabricrag-${key}`));
  } catch {
    return null;
  }
}

export function write(storage, key, value) {
  try {
    window[storage].setItem(`fabricrag-${key}`, JSON.stringify(value));
  } catch {
    // See above.
  }
}
