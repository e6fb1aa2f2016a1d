package gorm

import "time"

// Each model here but the last has one mistake that GORM's parser lets through. ormls reads this file, and the
// real GORM runs it.

type Gob struct {
	ID    uint
	Sizes []int `gorm:"serializer:gob"`
}

type JSONInArray struct {
	ID   uint
	Tags []string `gorm:"serializer:json;type:text[]"`
}

type TimeOfDay struct {
	ID    uint
	Opens string `gorm:"type:time"`
}

type ScannedTimeOfDay struct {
	ID    uint
	Opens time.Time `gorm:"type:time(0)"`
}

type ZonedTime struct {
	ID    uint
	Opens time.Time `gorm:"type:timestamptz"`
}

type NarrowInt struct {
	ID  uint
	Zip string `gorm:"type:int"`
}

type NoScale struct {
	ID   uint
	Rent float64 `gorm:"precision:4"`
}

type BareDecimal struct {
	ID   uint
	Rent float64 `gorm:"type:decimal"`
}

type Bit struct {
	ID   uint
	Used bool `gorm:"type:bit(1)"`
}

type LeftOut struct {
	ID    uint
	Marks []string `gorm:"serializer:json;-"`
}

type LeftOutAndWritten struct {
	ID   uint
	Note string `gorm:"-;<-"`
}

type Sound struct {
	ID    uint
	Tags  []string `gorm:"serializer:json"`
	Sizes []int    `gorm:"serializer:gob;type:bytes"`
	Rent  float64  `gorm:"precision:8;scale:2"`
}
