export interface View {
  element: HTMLElement;
  /** Called whenever its tab is chosen. */
  shown(): void;
}
