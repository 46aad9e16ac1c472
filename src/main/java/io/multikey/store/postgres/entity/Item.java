package io.multikey.store.postgres.entity;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Digest;
import io.multikey.model.Entry;
import io.multikey.model.Key;
import io.multikey.model.Sha256;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueRef;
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
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import org.hibernate.StatelessSession;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/**
 * An item's row, and the one list of its columns. Those that only serve SQL's conditions are lazy,
 * so that no read fetches them. So is the value, which a read of entries asks for.
 */
@Entity
@Table(name = "item")
@IdClass(Item.PrimaryKey.class)
public class Item extends PanacheEntityBase {
  /** The section's id and the item's. */
  public record PrimaryKey(long sectionId, long id) {}

  /**
   * The size of the value, and {@link Details#textBytes}. The server knows a text's without
   * unpacking it.
   */
  public static final String SIZES =
      "coalesce(blob_size, size), coalesce(octet_length(name), 0) +"
          + " coalesce(octet_length(description), 0)";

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

  @JdbcTypeCode(SqlTypes.TIMESTAMP_WITH_TIMEZONE)
  @Column(name = "expires_at")
  public @Nullable Instant expiresAt;

  /** Of the bytes in this row. */
  public int size;

  @Column(name = "blob_id")
  public @Nullable Long blob;

  @Column(name = "blob_size")
  public @Nullable Long blobSize;

  public byte @Nullable [] sha256;

  @Column(updatable = false)
  public String key;

  @Basic(fetch = FetchType.LAZY)
  @Column(name = "key_hash", updatable = false)
  public UUID keyHash;

  public String[] tags;

  @Basic(fetch = FetchType.LAZY)
  @Column(name = "last_tag")
  public String lastTag;

  @Column(name = "content_type")
  public String contentType;

  @Basic(fetch = FetchType.LAZY)
  @Column(name = "content_essence")
  public String contentEssence;

  @Column(name = "content_encoding")
  public @Nullable String contentEncoding;

  public @Nullable String type;
  public @Nullable String name;

  @Basic(fetch = FetchType.LAZY)
  @Column(name = "search_name")
  public @Nullable String searchName;

  public @Nullable String description;

  /** In an update, null keeps the stored value: see {@link #keepingValue}. */
  @Basic(fetch = FetchType.LAZY)
  public byte @Nullable [] value;

  /** For Hibernate. */
  public Item() {}

  public Item(long sectionId, io.multikey.model.Item item, @Nullable Bytes value) {
    this.sectionId = sectionId;
    this.id = item.id();
    this.revision = item.version().revision();
    this.stamp = item.version().stamp();
    this.createdAt = item.createdAt();
    this.updatedAt = item.updatedAt();
    this.expiresAt = item.expiresAt();
    ValueRef kept = item.value();
    this.size = kept.isBlob() ? 0 : (int) kept.size();
    this.blob = kept.isBlob() ? kept.blob() : null;
    this.blobSize = kept.isBlob() ? kept.size() : null;
    this.sha256 = kept.sha256() == null ? null : kept.sha256().toBytes();
    this.key = item.key().text();
    this.keyHash = Digest.of(key);
    this.tags = item.tags().names().toArray(new String[0]);
    this.lastTag = tags.length == 0 ? "" : tags[tags.length - 1];
    this.contentType = item.contentType().text();
    this.contentEssence = item.contentType().essence();
    this.contentEncoding = item.contentType().encoding();
    this.type = item.details().type();
    this.name = item.details().name();
    this.searchName = item.details().searchName();
    this.description = item.details().description();
    this.value = value == null ? null : value.array();
  }

  public io.multikey.model.Item toModel() {
    Tag[] carried = new Tag[tags.length];
    Arrays.setAll(carried, i -> new Tag(tags[i]));
    return new io.multikey.model.Item(
        id,
        new Key(key),
        TagList.ofDistinct(carried),
        new Details(name, description, type),
        new ContentType(contentType, contentEncoding),
        new ValueRef(
            blobSize == null ? size : blobSize,
            sha256 == null ? null : Sha256.from(sha256),
            blob == null ? ValueRef.IN_ROW : blob),
        new Version(revision, stamp),
        createdAt,
        updatedAt,
        expiresAt);
  }

  /** The value must have been fetched. */
  public Entry toEntry() {
    return new Entry(toModel(), blob == null ? new Bytes(requireNonNull(value)) : null);
  }

  /**
   * Amends Hibernate's UPDATE, so that a retagging neither reads nor sends the value. A mapping
   * cannot say this, since its expression for a column would go into the INSERT too.
   */
  public static String keepingValue(String sql) {
    return sql.startsWith("update item ")
        ? sql.replace(",value=?", ",value=coalesce(?,value)")
        : sql;
  }

  public static Optional<Item> read(StatelessSession session, long sectionId, long id) {
    return Optional.ofNullable(session.get(Item.class, new PrimaryKey(sectionId, id)));
  }
}
