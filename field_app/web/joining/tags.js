// Reads a tag as `shared_models/patients/tags.py` does.

function isOurs(tag, alphabet) {
  const places = [...tag].map((letter) => alphabet.indexOf(letter));
  const sum = places.slice(0, -1).reduce((total, place, at) => total + place * (at + 1), 0);
  return places.length === 8 && !places.includes(-1) && sum % alphabet.length === places[7];
}

const inOnePiece = (tag) => tag.replace(/^(\w{4})[ -](\w{4})$/, "$1$2");

// Each script's digits stand in a run of ten, and runs may follow each other.
function plainDigit(digit) {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0) - before - 1))) before++;
  return before % 10;
}

export function cleanTag(text, { alphabet, prefix }) {
  const kept = text.normalize("NFKC").replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "").replace(/\p{Nd}/gu, plainDigit);
  const tag = kept.trim().toUpperCase().replace(new RegExp(prefix), "").trim().replace(/^\*([^*]+)\*$/, "$1");
  return isOurs(inOnePiece(tag), alphabet) ? inOnePiece(tag) : tag;
}

export function failsCheck(text, { alphabet, looksLike }) {
  const tag = inOnePiece(text);
  if (/^\d+$/.test(tag) || isOurs(tag, alphabet)) return false;
  const isMisread = (letter, at) =>
    [...(looksLike[letter] ?? "")].some((meant) => isOurs(tag.slice(0, at) + meant + tag.slice(at + 1), alphabet));
  return tag.length === 8 && ([...tag].every((letter) => alphabet.includes(letter)) || [...tag].some(isMisread));
}

export const notTagIn = (tag, { notTags, alphabet }) =>
  !isOurs(tag, alphabet) && notTags.find(({ pattern }) => new RegExp(`^(?:${pattern})`).test(tag));

// Why it can be no tag at all.
export function refusalOf(tag, words) {
  const other = notTagIn(tag, words);
  if (other) return other.refusal;
  if (/[#&]K=[0-9A-F]{32}/.test(tag)) return "That is a joining code, not a tag.";
  return [...tag].length > words.tagLengthMax ? "That tag is too long." : "";
}
