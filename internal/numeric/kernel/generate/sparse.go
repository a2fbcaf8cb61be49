package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const indexSize = 4 // bytes in an int32

// A sparseVector is the registers that go through one, beside the dense vector x.
type sparseVector struct{ indices, values, n, x reg.Register }

func wholeVector() sparseVector {
	return sparseVector{indices: base("at"), values: base("values"), x: base("x"), n: length("at")}
}

// entries goes through a sparse vector, four entries at a time and then singly. It gives each
// body the addresses in x that they belong to, and the address of their values.
func (s sparseVector) entries(four, single func(in []operand.Mem, values operand.Mem)) {
	const ahead = 256 // entries; the reads of x keep the processor from predicting these
	indices, values, x, n := s.indices, s.values, s.x, s.n
	loop := func(name string, count int, body func([]operand.Mem, operand.Mem)) {
		while(name, n, count, func() {
			var in []operand.Mem
			for k := range count {
				index := asm.GP64()
				asm.MOVLQSX(at(indices, k*indexSize), index)
				in = append(in, operand.Mem{Base: x, Index: index, Scale: word})
			}
			body(in, at(values, 0))
			if count > 1 {
				asm.PREFETCHT0(at(indices, ahead*indexSize))
				asm.PREFETCHT0(at(values, ahead*word))
			}
			advance(count*indexSize, indices)
			advance(count*word, values)
		})
	}
	loop("four", lanes, four)
	loop("single", 1, single)
}

// gather does the work of VGATHERDPD, which on many processors is slower.
func gather(in []operand.Mem) reg.VecVirtual {
	v, upper := asm.YMM(), asm.XMM()
	asm.VMOVSD(in[0], v.AsX())
	asm.VMOVHPD(in[1], v.AsX(), v.AsX())
	asm.VMOVSD(in[2], upper)
	asm.VMOVHPD(in[3], upper, upper)
	asm.VINSERTF128(operand.U8(1), upper, v, v)
	return v
}

func loadOne(from operand.Mem) reg.VecVirtual {
	v := asm.XMM()
	asm.VMOVSD(from, v)
	return v
}

// dot returns a register whose lanes add up to the product with x.
func (s sparseVector) dot() reg.VecVirtual {
	sums := zeros(2)
	s.entries(func(in []operand.Mem, values operand.Mem) {
		asm.VFMADD231PD(values, gather(in), sums[0])
	}, func(in []operand.Mem, values operand.Mem) {
		asm.VFMADD231SD(values, loadOne(in[0]), sums[1].AsX())
	})
	return total(sums)
}

func sparseDot() {
	asm.TEXT("sparseDotAVX", attr.NOSPLIT, "func(at []int32, values, x []float64) float64")
	asm.Pragma("noescape")
	returnSum(wholeVector().dot())
}

func sparseDots() {
	asm.TEXT("sparseDotsAVX", attr.NOSPLIT,
		"func(dst []float64, start []int, at []int32, values, x []float64)")
	asm.Pragma("noescape")
	dst, start := base("dst"), base("start")
	indices, values, x := base("at"), base("values"), base("x")
	while("vector", length("dst"), 1, func() {
		s := sparseVector{indices: asm.GP64(), values: asm.GP64(), n: asm.GP64(), x: x}
		from := asm.GP64()
		asm.MOVQ(at(start, 0), from)
		asm.MOVQ(at(start, word), s.n)
		asm.SUBQ(from, s.n)
		asm.LEAQ(operand.Mem{Base: indices, Index: from, Scale: indexSize}, s.indices)
		asm.LEAQ(operand.Mem{Base: values, Index: from, Scale: word}, s.values)
		asm.VMOVSD(sumLanes(s.dot()), at(dst, 0))
		advance(word, dst, start)
	})
	finish()
}

func sparseAxpy() {
	asm.TEXT("sparseAxpyAVX", attr.NOSPLIT, "func(x []float64, a float64, at []int32, values []float64)")
	asm.Pragma("noescape")
	a := broadcastParameter("a")
	wholeVector().entries(func(in []operand.Mem, values operand.Mem) {
		v, upper := gather(in), asm.XMM()
		asm.VFMADD231PD(values, a, v)
		asm.VEXTRACTF128(operand.U8(1), v, upper)
		asm.VMOVSD(v.AsX(), in[0])
		asm.VMOVHPD(v.AsX(), in[1])
		asm.VMOVSD(upper, in[2])
		asm.VMOVHPD(upper, in[3])
	}, func(in []operand.Mem, values operand.Mem) {
		v := loadOne(in[0])
		asm.VFMADD231SD(values, a.AsX(), v)
		asm.VMOVSD(v, in[0])
	})
	finish()
}
