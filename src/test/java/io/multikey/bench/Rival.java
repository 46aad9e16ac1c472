package io.multikey.bench;

import java.util.function.IntFunction;

/** The other side of a ratio: the name of its figure, and a run of so many seconds. */
record Rival(String name, IntFunction<Figure> run) {}
