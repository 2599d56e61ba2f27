import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/slurm/*.cluster.js'], testTimeout: 180_000 } });
