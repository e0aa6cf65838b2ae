/** Which data a query sees. Each part is as the server takes it, and '' for no restriction. */
export interface Viewpoint {
  /** A version's number, or a time. */
  asOf: string;
  validAt: string;
}

export const present: Viewpoint = { asOf: '', validAt: '' };

export function isSame(left: Viewpoint = present, right: Viewpoint = present): boolean {
  return left.asOf === right.asOf && left.validAt === right.validAt;
}

export function isPresent(viewpoint?: Viewpoint): boolean {
  return isSame(viewpoint, present);
}

/** The parameters of a request, and those of a link. */
export function paramsOf({ asOf, validAt }: Viewpoint = present): Record<string, string> {
  return { ...asOf && { 'as-of': asOf }, ...validAt && { 'valid-at': validAt } };
}

export function viewpointIn(fields: URLSearchParams): Viewpoint {
  return { asOf: fields.get('as-of')?.trim() ?? '', validAt: fields.get('valid-at')?.trim() ?? '' };
}
