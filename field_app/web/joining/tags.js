// Reads a tag as `shared_models/patients/tags.py` does.

function isOurs(tag, alphabet) {
  const places = [...tag].map((letter) => alphabet.indexOf(letter));
  const sum = places.slice(0, -1).reduce((total, place, at) => total + place * (at + 1), 0);
  return places.length === 8 && !places.includes(-1) && sum % alphabet.length === places[7];
}

const inOnePiece = (tag) => tag.replace(/^(\w{4})[ -](\w{4})$/, "$1$2");

export function cleanTag(text, { alphabet }) {
  const tag = text.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "").trim().toUpperCase();
  return isOurs(inOnePiece(tag), alphabet) ? inOnePiece(tag) : tag;
}

export function failsCheck(text, { alphabet, looksLike }) {
  const tag = inOnePiece(text);
  if (/^\d+$/.test(tag) || isOurs(tag, alphabet)) return false;
  const isMisread = (letter, at) =>
    [...(looksLike[letter] ?? "")].some((meant) => isOurs(tag.slice(0, at) + meant + tag.slice(at + 1), alphabet));
  return tag.length === 8 && ([...tag].every((letter) => alphabet.includes(letter)) || [...tag].some(isMisread));
}

// Why it can be no tag at all.
export function refusalOf(tag, { licence, tagLengthMax }) {
  if (new RegExp(licence).test(tag)) return "That is a driver's license, not a tag.";
  if (/[#&]K=[0-9A-F]{32}/.test(tag)) return "That is a joining code, not a tag.";
  return [...tag].length > tagLengthMax ? "That tag is too long." : "";
}
