package handlers

import (
	"context"
	"encoding/json"

	"spps/internal/describe"
)

// answerDescription says how a request was read, always in JSON. The caller must hold a worker.
func (s *Service) answerDescription(ctx context.Context, request *describe.Request) ([]byte, error) {
	description, err := request.Describe(ctx)
	if err != nil {
		return nil, err
	}
	// Its size is bounded by constants, so it is charged only as it leaves.
	body, err := json.Marshal(description)
	return append(body, '\n'), err
}
