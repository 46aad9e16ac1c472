-- Shards Multikey's tables by section. Run it once on the coordinator, after a replica has created
-- the schema. All rows of a section land on one node, so each transaction stays on that node.
CREATE EXTENSION IF NOT EXISTS citus;

SELECT create_distributed_table('section_head', 'id');
SELECT create_distributed_table('item', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('item_tag', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('tag', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('declaration', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('change_log', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('value_blob', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('value_chunk', 'section_id', colocate_with => 'section_head');
SELECT create_distributed_table('journal', 'section_id', colocate_with => 'section_head');

-- Multikey sets synchronous_commit, timeouts and planner options with SET LOCAL; the workers need them.
DO $$ BEGIN
  EXECUTE format('ALTER DATABASE %I SET citus.propagate_set_commands = ''local''', current_database());
END $$;
