import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";

export const [RED, BLUE] = [
  [200, 30, 30],
  [30, 30, 200],
];

/** A JP2 of one colour above another. */
export function writeMaster(path, width, height, upper, lower) {
  const half = (colour) => Buffer.alloc((width * height * 3) / 2, Buffer.from(colour));
  const header = Buffer.from(`P6\n${width} ${height}\n255\n`);
  writeFileSync(`${path}.ppm`, Buffer.concat([header, half(upper), half(lower)]));
  execFileSync("opj_compress", ["-i", `${path}.ppm`, "-o", path, "-t", "1024,1024"]);
  rmSync(`${path}.ppm`);
}

/** Waits until OpenSeadragon's canvas has these colours, at this share of its width. */
export function drawn(page, stage, upper, lower, across = 0.5) {
  return page.waitForFunction(
    ([selector, colours, share]) => {
      const canvas = document.querySelector(`${selector} canvas`);
      return colours.every((colour, index) => {
        const y = canvas?.height * (index ? 0.75 : 0.25);
        const pixel = canvas?.getContext("2d").getImageData(canvas.width * share, y, 1, 1).data;
        return pixel && colour.every((value, channel) => Math.abs(pixel[channel] - value) < 8);
      });
    },
    [stage, [upper, lower], across],
  );
}
