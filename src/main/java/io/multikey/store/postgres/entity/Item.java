package io.multikey.store.postgres.entity;

import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import io.multikey.model.Version;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** An item's row. Its value is only fetched when it is asked for. */
@Entity
@Immutable
@Table(name = "item")
@IdClass(Item.PrimaryKey.class)
public class Item extends PanacheEntityBase {
  /** The section's id and the item's. */
  public record PrimaryKey(long sectionId, long id) {}

  @Id
  @Column(name = "section_id")
  public long sectionId;

  @Id public long id;
  public long revision;
  public long stamp;

  /** By default it would pass through {@code java.sql.Timestamp}, which is Julian before 1582. */
  @JdbcTypeCode(SqlTypes.TIMESTAMP_WITH_TIMEZONE)
  @Column(name = "created_at")
  public Instant createdAt;

  @JdbcTypeCode(SqlTypes.TIMESTAMP_WITH_TIMEZONE)
  @Column(name = "updated_at")
  public Instant updatedAt;

  public int size;
  public String key;
  public String[] tags;

  @Column(name = "content_type")
  public String contentType;

  public @Nullable String type;
  public @Nullable String name;
  public @Nullable String description;

  @Basic(fetch = FetchType.LAZY)
  public byte[] value;

  /** One item as it is now: the session forgets it again, since SQL may change the row next. */
  public static Optional<io.multikey.model.Item> read(long sectionId, long id) {
    Optional<Item> found = findByIdOptional(new PrimaryKey(sectionId, id));
    found.ifPresent(getSession()::detach);
    return found.map(Item::toModel);
  }

  private io.multikey.model.Item toModel() {
    return new io.multikey.model.Item(
        id,
        new Key(key),
        TagList.named(tags),
        new Details(name, description, type),
        new ContentType(contentType),
        size,
        new Version(revision, stamp),
        createdAt,
        updatedAt);
  }
}
