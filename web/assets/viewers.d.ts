// The bundles that the viewers' pages load, as far as Platen uses them.
declare const Mirador: { viewer(settings: object): unknown };
declare const UV: {
  init(
    element: string,
    data: object,
  ): { on(event: "configure", listener: (event: { cb(settings: object): void }) => void): void };
};
