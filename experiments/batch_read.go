package experiments

import (
	"context"
	"errors"

	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/internal/pb"
	"github.com/quanta-sim/quanta/internal/store"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

// Results returns the results of the largest study that was asked of the store,
// without simulating. If replications are missing, the results are marked as
// partial and a warning among them names what is missing.
func (st Store) Results(ctx context.Context, opts Options) (*results.Results, error) {
	folder, err := store.Open(st.Dir, st.warn)
	if err != nil {
		return nil, err
	}
	s, request, err := largest(ctx, folder, opts)
	if err != nil {
		return nil, err
	}
	r, missing, err := s.read(ctx, folder, int(request.Shards))
	if err == nil && missing.count > 0 {
		r.Partial = true
		r.Warnings = append(r.Warnings, st.Dir+" is incomplete: "+missing.String())
	}
	return r, err
}

// Model returns the model whose results [Store.Results] gives, with the values
// of any files that it read.
func (st Store) Model(ctx context.Context, opts Options) (*model.Spec, error) {
	folder, err := store.Open(st.Dir, st.warn)
	if err != nil {
		return nil, err
	}
	s, _, err := largest(ctx, folder, opts)
	if err != nil {
		return nil, err
	}
	return s.spec, nil
}

// Missing returns the numbers of the shards, out of that many, that have work
// left. It changes nothing, and refuses what [Store.Prepare] would.
func (st Store) Missing(ctx context.Context, spec *model.Spec, shards int, opts Options) ([]int, error) {
	s, err := newShardedStudy(spec, shards, opts)
	if err != nil {
		return nil, err
	}
	header, err := s.header(ctx, shards)
	if err != nil {
		return nil, err
	}
	folder, err := store.Open(st.Dir, st.warn)
	if errors.Is(err, store.ErrNoStore) {
		err = store.CheckVacant(st.Dir, header)
	} else if err == nil {
		err = admit(folder, header, opts)
	}
	if err != nil {
		return nil, err
	}
	s.bare = true
	_, missing, err := s.read(ctx, folder, shards)
	return missing.shardNumbers(), err
}

// read folds what a store has, if there is one, and notes what it lacks.
func (s *study) read(ctx context.Context, folder *store.Store, shards int) (*results.Results, *gaps, error) {
	missing := newGaps(s, shards)
	if folder != nil {
		if _, err := openBook(ctx, folder, s); err != nil {
			return nil, missing, err
		}
	}
	s.skip = func(point, index int) bool {
		missing.add(point, index)
		return true
	}
	r, err := s.run(ctx)
	return r, missing, err
}

// largest returns the study, not yet run, of the request that takes the most replications.
func largest(ctx context.Context, folder *store.Store, opts Options) (*study, *pb.Request, error) {
	requests := folder.Largest()
	best, most := requests[0], 0
	for _, request := range requests {
		s, err := storedStudy(folder, request, opts)
		if len(requests) == 1 {
			return s, request, err
		}
		if err == nil && request.Precision != nil { // Only its figures tell how many it takes.
			s.bare = true
			_, _, err = s.read(ctx, folder, 0)
		}
		if err != nil {
			return nil, nil, err
		}
		if s.size() >= most { // In a tie the default wins, which a Slurm task spells out.
			best, most = request, s.size()
		}
	}
	s, err := storedStudy(folder, best, opts)
	return s, best, err
}

func storedStudy(folder *store.Store, request *pb.Request, opts Options) (*study, error) {
	spec, err := specOf(folder.Study, request)
	if err != nil {
		return nil, err
	}
	s, err := newStudy(spec, opts)
	if err != nil {
		return nil, fault.Input("%s: %w", folder.Dir, err)
	}
	if int64(len(s.points)) != folder.Study.Points {
		return nil, fault.Input("%s: the store is of %d points, but its sweep gives %d here; use the Quanta that made it", folder.Dir, folder.Study.Points, len(s.points))
	}
	return s, nil
}

// size returns the replications that are asked for, over all points that can run.
func (s *study) size() (n int) {
	for _, p := range s.points {
		if p.unstable == "" {
			n += p.target
		}
	}
	return n
}
