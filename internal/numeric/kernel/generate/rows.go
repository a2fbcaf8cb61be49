package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rows addresses four rows of a matrix at once.
type rows struct{ stride, threeStrides reg.Register }

func newRows() rows {
	r := rows{asm.Load(asm.Param("stride"), asm.GP64()), asm.GP64()}
	asm.SHLQ(operand.U8(3), r.stride)
	asm.LEAQ(operand.Mem{Base: r.stride, Index: r.stride, Scale: 2}, r.threeStrides)
	return r
}

func (r rows) at(first reg.Register, row int) operand.Mem {
	switch row {
	case 0:
		return at(first, 0)
	case 3:
		return operand.Mem{Base: first, Index: r.threeStrides, Scale: 1}
	}
	return operand.Mem{Base: first, Index: r.stride, Scale: uint8(row)}
}

func (r rows) skipFour(first reg.Register) {
	asm.LEAQ(operand.Mem{Base: first, Index: r.stride, Scale: 4}, first)
}

// mulVec takes the rows four at a time, so that each load of w serves them all.
//
// With adding set it also adds earlier rows to g. Those are in the cache, so that
// work is done while the new rows are on their way from memory. The processor does
// not predict reads that alternate between rows, so the next ones are prefetched in order.
func mulVec(masks maskTable, name, signature string, adding bool) {
	const ahead = 8192 // bytes
	asm.TEXT(name, attr.NOSPLIT, signature)
	asm.Pragma("noescape")
	x := base("x")
	r := newRows()
	done := asm.GP64() // the bytes of z that are written
	remainder := length("w")
	asm.XORQ(done, done)
	asm.ANDQ(operand.U32(lanes-1), remainder)
	mask := masks.firstLanes(remainder)
	left := length("z")
	var earlier reg.Register
	if adding {
		earlier = base("earlier")
	}
	entries := func(slice string, offset int) operand.Mem {
		return operand.Mem{Base: base(slice), Index: done, Scale: 1, Disp: offset}
	}
	while("four", left, 4, func() {
		p := copyOf(x)
		w, n := base("w"), length("w")
		sums := zeros(4)
		r.skipFour(x)
		var q, g, next reg.Register
		var factors []reg.VecVirtual
		if adding {
			for row := range 4 {
				factors = append(factors, broadcast(entries("c", row*word)))
			}
			q = copyOf(earlier)
			g = base("g")
			next = copyOf(x)
			r.skipFour(earlier)
		}
		while("column", n, lanes, func() {
			v := load(at(w, 0))
			for row, sum := range sums {
				asm.VFMADD231PD(r.at(p, row), v, sum)
			}
			advance(vector, p, w)
			if !adding {
				return
			}
			asm.PREFETCHT1(at(next, ahead))
			asm.PREFETCHT1(at(next, ahead+64))
			advance(4*vector, next)
			v = load(at(g, 0))
			for row, factor := range factors {
				asm.VFMADD231PD(r.at(q, row), factor, v)
			}
			asm.VMOVUPD(v, at(g, 0))
			advance(vector, q, g)
		})
		asm.TESTQ(n, n)
		asm.JZ(operand.LabelRef("reduce"))
		v := loadMasked(at(w, 0), mask)
		for row, sum := range sums {
			asm.VFMADD231PD(loadMasked(r.at(p, row), mask), v, sum)
		}
		if adding {
			v = loadMasked(at(g, 0), mask)
			for row, factor := range factors {
				asm.VFMADD231PD(loadMasked(r.at(q, row), mask), factor, v)
			}
			asm.VMASKMOVPD(v, mask, at(g, 0))
		}
		asm.Label("reduce")
		asm.VHADDPD(sums[1], sums[0], sums[0])
		asm.VHADDPD(sums[3], sums[2], sums[2])
		asm.VPERM2F128(operand.U8(0x21), sums[2], sums[0], sums[1])
		asm.VBLENDPD(operand.U8(0b1100), sums[2], sums[0], sums[0])
		asm.VADDPD(sums[1], sums[0], sums[0])
		asm.VMOVUPD(sums[0], entries("z", 0))
		advance(vector, done)
	})
	finish()
}

// addRows holds a tile of g in registers while it goes down the rows.
func addRows(masks maskTable) {
	const tile = 8
	asm.TEXT("addRowsAVX", attr.NOSPLIT, "func(g, x []float64, stride int, c []float64)")
	asm.Pragma("noescape")
	g, x := base("g"), base("x")
	n := length("g")
	r := newRows()
	while("tile", n, tile*lanes, func() {
		p := copyOf(x)
		c, left := base("c"), length("c")
		sums := make([]reg.VecVirtual, tile)
		for k := range sums {
			sums[k] = load(at(g, k*vector))
		}
		while("row", left, 1, func() {
			v := broadcast(at(c, 0))
			for k, sum := range sums {
				asm.VFMADD231PD(at(p, k*vector), v, sum)
			}
			advance(word, c)
			asm.ADDQ(r.stride, p)
		})
		for k, sum := range sums {
			asm.VMOVUPD(sum, at(g, k*vector))
		}
		advance(tile*vector, g, x)
	})
	asm.ADDQ(operand.U32(lanes-1), n)
	while("strip", n, lanes, func() {
		used, all := copyOf(n), asm.GP64()
		asm.SUBQ(operand.U32(lanes-1), used)
		asm.MOVQ(operand.U32(lanes), all)
		asm.CMPQ(used, all)
		asm.CMOVQGT(all, used)
		mask := masks.firstLanes(used)
		p := copyOf(x)
		c, left := base("c"), length("c")
		sums := zeros(4)
		while("four", left, 4, func() {
			for row, sum := range sums {
				asm.VFMADD231PD(loadMasked(r.at(p, row), mask), broadcast(at(c, row*word)), sum)
			}
			advance(vector, c)
			r.skipFour(p)
		})
		sum := total(sums)
		asm.VADDPD(loadMasked(at(g, 0), mask), sum, sum)
		asm.VMASKMOVPD(sum, mask, at(g, 0))
		advance(vector, g, x)
	})
	finish()
}
