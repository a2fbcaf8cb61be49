package runner

import (
	"github.com/klauspost/compress/zstd"
)

// The encoder's tables cannot index a whole program of 13 MB. So a program is cut into pieces,
// and each is compressed against the same range of the base, with a margin on both sides.
// That gives a third of the size, in half of the time.
const (
	pieces = 4
	margin = 600_000
)

// A deltaCodec compresses programs by zstd, with a similar one, the base, as the dictionary.
// A program that was compressed against another base fails zstd's checksum.
type deltaCodec struct {
	base     []byte
	decoder  *zstd.Decoder
	encoders [pieces]*zstd.Encoder // made when they are first needed
	buffer   []byte
}

// newDeltaCodec also returns the base in the form that [openDeltaCodec] takes.
func newDeltaCodec(base []byte) (codec *deltaCodec, compressedBase []byte, err error) {
	encoder, err := zstd.NewWriter(nil,
		zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithEncoderConcurrency(1))
	if err != nil {
		return nil, nil, err
	}
	codec, err = codecOn(base)
	return codec, encoder.EncodeAll(base, nil), err
}

func openDeltaCodec(compressedBase []byte) (*deltaCodec, error) {
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	base, err := decoder.DecodeAll(compressedBase, nil)
	if err != nil {
		return nil, err
	}
	return codecOn(base)
}

func codecOn(base []byte) (*deltaCodec, error) {
	options := []zstd.DOption{zstd.WithDecoderConcurrency(1)}
	for i := range pieces {
		options = append(options, zstd.WithDecoderDictRaw(dictionaryID(i), piece(base, i, margin)))
	}
	decoder, err := zstd.NewReader(nil, options...)
	if err != nil {
		return nil, err
	}
	return &deltaCodec{base: base, decoder: decoder}, nil
}

// dictionaryID counts from 1, since 0 means that there is no dictionary.
func dictionaryID(piece int) uint32 { return uint32(piece + 1) }

func piece(data []byte, i, margin int) []byte {
	from := len(data)*i/pieces - margin
	to := len(data)*(i+1)/pieces + margin
	return data[max(from, 0):min(to, len(data))]
}

// compress returns one zstd frame for each piece.
func (c *deltaCodec) compress(program []byte) (frames []byte, err error) {
	for i := range pieces {
		if c.encoders[i] == nil {
			c.encoders[i], err = zstd.NewWriter(nil,
				zstd.WithEncoderDictRaw(dictionaryID(i), piece(c.base, i, margin)),
				zstd.WithEncoderLevel(zstd.SpeedBetterCompression),
				zstd.WithEncoderConcurrency(1))
		}
		if err != nil {
			return nil, err
		}
		frames = c.encoders[i].EncodeAll(piece(program, i, 0), frames)
	}
	return frames, nil
}

// decompress returns a slice that its next call overwrites.
func (c *deltaCodec) decompress(frames []byte) (program []byte, err error) {
	c.buffer, err = c.decoder.DecodeAll(frames, c.buffer[:0])
	return c.buffer, err
}
