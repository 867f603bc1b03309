// For scripts that use a page as a reader would, and tell browser.h what they see.

let errors = 0;
for (const type of ['error', 'unhandledrejection', 'securitypolicyviolation']) {
  addEventListener(type, () => ++errors);
}

/**
 * @param {string} label
 * @param {unknown} value
 */
export function note(label, value) {
  // Within <xmp>, text is serialised as it is.
  const line = document.createElement('xmp');
  line.textContent = `\nseen ${label}: ${`${value}`.replace(/\s+/g, ' ')}\n`;
  document.head.append(line);
}

/** What would show that markup got in, or that the page is not whole in itself. */
export function noteHealth() {
  note('images', document.images.length);
  note('scripts', document.querySelectorAll('script:not([type="application/zlib"])').length);
  note('requests', performance.getEntriesByType('resource').length);
  note('errors', errors);
}
