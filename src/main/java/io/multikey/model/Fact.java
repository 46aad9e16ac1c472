package io.multikey.model;

import java.util.List;

/** The name and type of something that a {@link Refusal} tells programs beside its words. */
@SuppressWarnings("UnusedTypeParameter") // It ties the value to the name, in Refusal.
public record Fact<T>(String name) {
  public static final Fact<Integer> OPERATION = new Fact<>("operation");
  public static final Fact<Integer> POSITION = new Fact<>("position");
  public static final Fact<Integer> LINE = new Fact<>("line");
  public static final Fact<Integer> COLUMN = new Fact<>("column");
  public static final Fact<String> PATH = new Fact<>("path");
  public static final Fact<Long> TOTAL = new Fact<>("total");
  public static final Fact<Long> REVISION = new Fact<>("revision");
  public static final Fact<Hit> OTHER = new Fact<>("other");
  public static final Fact<List<Hit>> ITEMS = new Fact<>("items");
  public static final Fact<List<Declaration.Pin>> PINS = new Fact<>("pins");
  public static final Fact<List<Declaration.Link>> LINKS = new Fact<>("links");
  public static final Fact<List<Tag>> TAGS = new Fact<>("tags");
  public static final Fact<List<Tag>> CYCLE = new Fact<>("cycle");

  /** The layers that are in the way of a merge. */
  public static final Fact<List<Hit>> LAYERS = new Fact<>("layers");

  /** That a refusal with a 5xx status concerns one write, and not the others of its transaction. */
  public static final Fact<Boolean> OF_ONE_WRITE = new Fact<>("of one write");

  /** The ids of items whose large values of the first format must become blobs before the write. */
  public static final Fact<List<Long>> UNMOVED = new Fact<>("unmoved");
}
