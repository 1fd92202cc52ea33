import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the page work under any path prefix.
  base: "./",
  build: {
    assetsDir: "explorer/assets",
    // The Content-Security-Policy allows no data: URL.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    // These know light-dark(), whose translation for older ones could not follow the theme button.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    license: { fileName: "explorer/assets/licenses.txt" },
  },
  server: {
    // Whatever is not the page or one of its own files is a route of the proxy.
    proxy: { "^/(?!$|\\?|src/|node_modules/|@)": "http://127.0.0.1:8080" },
  },
});
