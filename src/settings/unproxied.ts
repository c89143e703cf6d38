/** The object behind one of Vue's reactive proxies, or the value itself. */
export function unproxied<Value>(value: Value): Value {
  const raw = (value as { __v_raw?: Value } | null | undefined)?.__v_raw;
  return raw ? unproxied(raw) : value;
}
