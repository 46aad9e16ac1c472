package io.multikey.ui;

import io.multikey.model.Head;
import java.util.List;

/** The sections that the visitor may read. */
public record HomePage(List<Row> sections, Pager pager, String curl, boolean offersExample) {
  static final int SIZE = 100;

  /** One section. */
  public record Row(SectionPaths place, Head head) {}
}
