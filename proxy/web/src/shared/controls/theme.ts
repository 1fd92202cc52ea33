import { effect, signal } from "@preact/signals";

const stored = localStorage.getItem("portolan-theme");

export const isDark = signal(stored ? stored === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);

effect(() => {
  document.documentElement.style.colorScheme = isDark.value ? "dark" : "light";
});

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  localStorage.setItem("portolan-theme", isDark.value ? "dark" : "light");
}
