// Lists what makes the figures of the open page hard to read: text that is small, cut off or over other text.
(() => {
  const faults = [];
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the window");
  for (const figure of document.querySelectorAll("figure")) {
    const name = figure.querySelector(".file").textContent;
    const texts = [...figure.querySelectorAll("text")]
      .map((text) => ({ text, words: text.textContent, box: text.getBoundingClientRect() }))
      .filter(({ box }) => box.width > 0);
    if (texts.length === 0) faults.push(`${name} shows no text`);
    texts.forEach(({ text, words, box }, i) => {
      const { a, b } = text.getScreenCTM();
      const size = parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
      if (size < 10) faults.push(`${name}: "${words}" is ${size.toFixed(1)} px`);

      // A text's box is taller than its letters, by about a pixel on each side.
      const beyond = (outer) =>
        Math.max(outer.left - box.left, box.right - outer.right, outer.top - box.top, box.bottom - outer.bottom);
      if (beyond(text.ownerSVGElement.getBoundingClientRect()) > 2) faults.push(`${name}: "${words}" is cut off`);
      for (const other of texts.slice(i + 1)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > 1 && down > 1) faults.push(`${name}: "${words}" overlaps "${other.words}"`);
      }
    });
  }
  return faults;
})()
