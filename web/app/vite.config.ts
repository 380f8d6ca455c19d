import { defineConfig } from "vite";

// `npm run dev` takes its data from a `shapewright serve` on the usual port.
const server = { target: "http://127.0.0.1:7450" };

export default defineConfig({
  build: { assetsDir: "static", assetsInlineLimit: 0, chunkSizeWarningLimit: 900 },
  server: { proxy: { "/api": server, "/sparql": server } },
});
