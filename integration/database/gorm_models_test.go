package database

import (
	"database/sql"
	"time"

	"gorm.io/gorm"
)

// The tests give this file both to GORM and to ormls.

type Company struct {
	gorm.Model
	Name      string `gorm:"size:80;not null;uniqueIndex;comment:the legal name"`
	Code      string `gorm:"type:char(3);unique;default:abc"`
	Employees []Employee
}

type Address struct {
	Street string
	City   string `gorm:"size:40;index:idx_place,priority:2"`
}

type Employee struct {
	ID        uint64
	CompanyID uint `gorm:"index:idx_place,priority:1,sort:desc"`
	ManagerID *uint64
	Manager   *Employee  `gorm:"constraint:OnUpdate:CASCADE,OnDelete:SET NULL"`
	Languages []Language `gorm:"many2many:employee_languages"`
	Home      Address    `gorm:"embedded;embeddedPrefix:home_"`
	Age       uint8      `gorm:"check:age < 150 AND age NOT IN (1, 2);default:18"`
	Grade     int16      `gorm:"check:positive,grade BETWEEN 0 AND 9"`
	Rank      int32      `gorm:"default:-1"`
	Salary    float64    `gorm:"precision:10;scale:2;default:1.5"`
	Ratio     float32
	Active    *bool  `gorm:"default:true"`
	Motto     string `gorm:"size:50;default:carpe diem"`
	Blank     string `gorm:"size:5;default:''"`
	Nickname  sql.NullString
	Photo     []byte
	Tags      []string  `gorm:"serializer:json"`
	Hired     time.Time `gorm:"type:timestamp;default:CURRENT_TIMESTAMP"`
	Left      *time.Time
	Stamp     int64  `gorm:"autoUpdateTime:milli"`
	Order     string `gorm:"type:varchar(10) NOT NULL"`
}

type Language struct {
	Code   string `gorm:"primaryKey;unique;size:8"`
	Region string `gorm:"size:8;default:null"`
}

type Stock struct {
	Shelf  int `gorm:"primaryKey;autoIncrement:false"`
	Item   int `gorm:"primaryKey;autoIncrement:false"`
	Amount int `gorm:"not null;default:0"`
}
