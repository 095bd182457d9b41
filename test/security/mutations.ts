import fc from "fast-check";

const INSERTIONS = [
  ["a", "0", " ", "\n", "\u00a0", "<", ">", "/", '"', "=", ":", "&#13;", "&#32;", "]]>"],
  ["<!--x-->", "<?x?>", "<x/>", "<![CDATA[x]]>", "<![CDATA[]]>", "<note>x</note>"],
  [' Id="x"', ' xmlns=""', ' xmlns:p="urn:p"', ' xml:lang="x"'],
].flat();

const ELEMENT = /<([\w:]+)[^<>]*?(?:\/>|>[^]*?<\/\1>)/y;

/** Copies of `xml` with a few characters changed, or an element dropped, doubled or moved. */
export function mutationsOf(xml) {
  const anywhere = fc.noBias(fc.nat(xml.length - 1));
  const tags = [...xml.matchAll(/<[\w:]+/g)];
  const edges = [...xml.matchAll(/[<>"]/g)].flatMap(({ index }) => [index, index + 1]);
  const place = fc.oneof(anywhere, fc.noBias(fc.constantFrom(...edges)));
  const spans = tags.flatMap(({ index }) => {
    ELEMENT.lastIndex = index;
    return ELEMENT.test(xml) ? [[index, ELEMENT.lastIndex]] : [];
  });
  const span = fc.noBias(fc.constantFrom(...spans));
  const splice = (text, at, length, insertion = "") =>
    text.slice(0, at) + insertion + text.slice(at + length);

  return fc
    .oneof(
      fc.tuple(place, fc.nat(2), fc.constantFrom("", ...INSERTIONS)).map((edit) => splice(xml, ...edit)),
      span.map(([start, end]) => splice(xml, start, end - start)),
      fc.tuple(span, span, fc.boolean()).map(([[start, end], [to], move]) => {
        const copied = splice(xml, to, 0, xml.slice(start, end));
        return move ? splice(copied, to <= start ? end : start, end - start) : copied;
      }),
    )
    .filter((mutant) => mutant !== xml);
}

/** No signature covers the declaration, and libxml2 would act on a mangled encoding in it. */
export const withoutDeclaration = (xml) => xml.replace(/^\s*<\?xml\s[^>]*>/, "");
