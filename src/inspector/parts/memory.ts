import { createContext } from 'preact';
import { useContext, useState } from 'preact/hooks';

/** What the views of one model remember while another view is shown. */
export const Memory = createContext(new Map<string, unknown>());

/** Like `useState`, but the value is still there when the user comes back to the view. */
export function useRemembered<T>(name: string, initial: T): [T, (value: T) => void] {
  const memory = useContext(Memory);
  const [value, setValue] = useState(memory.has(name) ? (memory.get(name) as T) : initial);
  const remember = (next: T): void => {
    memory.set(name, next);
    setValue(next);
  };
  return [value, remember];
}
