// The bundles that the viewers' pages load, as far as Platen uses them.
interface MiradorStore {
  dispatch(action: object): void;
  subscribe(listener: () => void): () => void;
  getState(): {
    accessTokens: Record<string, { json?: { accessToken?: string } }>;
    windows: Record<string, { canvasId?: string }>;
  };
}
declare const Mirador: { viewer(settings: object): { store: MiradorStore } };
declare const UV: {
  init(
    element: string,
    data: object,
  ): { on(event: "configure", listener: (event: { cb(settings: object): void }) => void): void };
};
