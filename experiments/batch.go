package experiments

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/quanta-sim/quanta/internal/metric"
	"github.com/quanta-sim/quanta/internal/store"
	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

// A Store is a folder that keeps a study's finished replications, so that the
// study can be resumed, extended, and shared between processes. However it was
// filled, it gives the results that [Run] would.
//
// A store holds one model. Its methods refuse with an [ErrInput], and change
// nothing, if they are given another, or if its replications came from other
// random numbers than this program's and the two would mix.
type Store struct {
	Dir string
	// Note and Warn, if set, are told what was done and of any damage, a line at a
	// time. Neither is part of the results, which do not depend on their history.
	Note, Warn func(line string)
}

func (st Store) note(format string, args ...any) {
	if st.Note != nil {
		st.Note(st.Dir + ": " + fmt.Sprintf(format, args...))
	}
}

func (st Store) warn(line string) {
	if st.Warn != nil {
		st.Warn(line)
	}
}

// Run is [Run], but it simulates only the replications that the store lacks, and
// stores each as it finishes. It makes the store if there is none.
func (st Store) Run(ctx context.Context, spec *model.Spec, opts Options) (*results.Results, error) {
	s, err := newStudy(spec, opts)
	if err != nil {
		return nil, err
	}
	folder, request, err := st.join(ctx, s, 0)
	if err != nil {
		return nil, err
	}
	unlock, err := folder.Lock()
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := folder.Ask(request); err != nil {
		return nil, err
	}
	book, err := openBook(ctx, folder, s)
	if err != nil {
		return nil, err
	}
	r, err := s.run(ctx)
	if err == nil {
		err = book.writer.Mend(book.reader)
	}
	err = cmp.Or(err, book.writer.Close())
	if ctx.Err() != nil {
		st.note("%s; the same command resumes", book.tally())
	} else if err == nil && book.found > 0 && book.ran > 0 {
		st.note("%s", book.tally())
	}
	return r, err
}

// RunShard simulates and stores what is missing of one share of the study.
// Shards may run at the same time, into one store or into several.
func (st Store) RunShard(ctx context.Context, spec *model.Spec, shard Shard, opts Options) error {
	if err := shard.check(); err != nil {
		return err
	}
	s, folder, err := st.prepare(ctx, spec, shard.Count, opts)
	if err != nil {
		return err
	}
	book, err := openBook(ctx, folder, s)
	if err != nil {
		return err
	}
	s.bare = true
	s.skip = func(point, index int) bool { return shardOf(point, index, len(s.points), shard.Count) != shard.Number }
	book.ignore = s.skip
	_, err = s.run(ctx)
	if err = cmp.Or(err, book.writer.Close()); err == nil || ctx.Err() != nil {
		st.note("shard %d/%d: %s", shard.Number, shard.Count, book.tally())
	}
	return err
}

// Prepare makes the store if there is none, and records that the study is to be
// run in that many shards. It simulates no replication.
func (st Store) Prepare(ctx context.Context, spec *model.Spec, shards int, opts Options) error {
	_, _, err := st.prepare(ctx, spec, shards, opts)
	return err
}

func (st Store) prepare(ctx context.Context, spec *model.Spec, shards int, opts Options) (*study, *store.Store, error) {
	s, err := newShardedStudy(spec, shards, opts)
	if err != nil {
		return nil, nil, err
	}
	folder, request, err := st.join(ctx, s, shards)
	if err != nil {
		return nil, nil, err
	}
	return s, folder, folder.Ask(request)
}

// A book is the ledger of a study that has a store.
type book struct {
	study      *study
	dir        string
	reader     *store.Reader
	writer     *store.Writer
	found, ran int
	// ignore, if set, names replications that are other shards' concern.
	ignore func(point, index int) bool
}

func openBook(ctx context.Context, folder *store.Store, s *study) (*book, error) {
	reader, err := folder.NewReader(ctx)
	b := &book{study: s, dir: folder.Dir, reader: reader, writer: folder.NewWriter()}
	s.ledger = b
	return b, err
}

func (b *book) Get(point, index int) (*metric.Replication, error) {
	if b.ignore != nil && b.ignore(point, index) {
		return nil, nil
	}
	rep, err := b.reader.Get(point, index)
	if rep == nil {
		return nil, err
	}
	m := b.study.points[point].Model
	misshapen := func(c metric.Class) bool { return len(c.ByK) != m.Measure.ByK }
	if rep.Unstable == "" && (len(rep.Classes) != len(m.Classes)+1 || slices.ContainsFunc(rep.Classes, misshapen)) {
		return nil, fmt.Errorf("%s: replication %d of point %d does not fit the stored model; some other program must have written it", b.dir, index+1, point+1)
	}
	b.found++
	return rep, nil
}

func (b *book) Put(rep *metric.Replication) error {
	b.ran++
	return b.writer.Put(rep)
}

func (b *book) tally() string {
	return fmt.Sprintf("ran %s, found %s stored", text.Plural(b.ran, "replication"), text.Count(b.found))
}
